// The importer advises in the command's flags. The page has options in their place.
import { OPTIONS, unquoted } from "./options.js";

const QUOTED = String.raw`"(?:[^"\\]|\\.)*"`;
const NAME = String.raw`${QUOTED}|'(?:[^']|'\\'')*'|COLUMN`;
const WORDS = OPTIONS.flatMap(({ input }) => (typeof input === "object" ? Object.keys(input) : []));
const ARGUMENT = String.raw`\w+=(?:${NAME}|\w+)?|${NAME}|(?:${WORDS.join("|")})\b`;

/** Quoted text is the file's own, and stays as it is. */
const FLAG = new RegExp(String.raw`${QUOTED}|([Pp]ass )?--([a-z]+(?:-[a-z]+)?)(?: (${ARGUMENT}))?`, "g");
const FIRST_SENTENCE = new RegExp(String.raw`^((?:${QUOTED}|[^"])*?\.) (?=[A-Z])(.*)$`, "s");

export function inPageWords(text: string): string {
  return text.replace(
    FLAG,
    (whole, verb: string | undefined, flag: string | undefined, argument: string | undefined) => {
      const name = flag?.replace(/-(.)/, (_dash, letter: string) => letter.toUpperCase());
      const isChoice = name === "update" || name === "skipExisting";
      const option = OPTIONS.find((one) => one.name === (isChoice ? "stored" : name));
      if (!option) return whole;
      const value = isChoice ? name : argument && unquoted(argument);
      const shown = value && typeof option.input === "object" ? option.input[value] : value;
      const setting = shown ? `“${shown}” under “${option.label}”` : `“${option.label}”`;
      const use = !verb ? "" : !shown ? "set " : typeof option.input === "object" ? "choose " : "write ";
      return (verb?.startsWith("P") ? use.replace(/^./, (first) => first.toUpperCase()) : use) + setting;
    },
  );
}

/** Each problem, with advice that several share given once, after the last of them. */
export function withAdviceOnce(problems: readonly string[]): string[] {
  const parts = problems.map((problem) => FIRST_SENTENCE.exec(problem)?.slice(1) ?? [problem]);
  const advices = parts.map(([, advice]) => advice);
  return parts.flatMap(([fact = "", advice], index) => {
    if (!advice || advices.lastIndexOf(advice) > index) return fact;
    return advices.indexOf(advice) === index ? `${fact} ${advice}` : [fact, advice];
  });
}
