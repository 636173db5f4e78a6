/** Problems that a refusal lists at most. */
export const MOST_PROBLEMS = 20;

/** One way to settle a question: an option by its name in an upload's query string, and the value to give it. */
export interface Answer {
  readonly option: string;
  readonly value: string;
  /** What it says of the file, where the value does not. */
  readonly meaning?: string;
}

/** Something that the file leaves open, or says in two ways. */
export interface Question {
  readonly cause: string;
  /** The value, column or order that shows it. */
  readonly example: string;
  readonly answers: readonly Answer[];
  /** In place of the list of answers, where those are many or only suggestions. */
  readonly advice?: string;
}

/** A plain sentence is a fault that no option settles. */
export type Problem = string | Question;

/** An upload's reply when its files were not stored. */
export interface Failure extends Partial<Pick<BadInput, "file" | "columns">> {
  readonly code?: string;
  readonly problems: readonly string[];
  readonly questions?: readonly Question[];
}

/** Why a file cannot go in. */
export class BadInput extends Error {
  /** As sentences for the person who has to mend it, the questions among them. */
  readonly problems: readonly string[];
  readonly given: readonly Problem[];
  /** Absent if an option is at fault. */
  file?: string;
  /** The file's columns, each as `--map` takes it. */
  columns?: readonly string[];

  constructor(...problems: Problem[]) {
    const listed = problems.slice(0, MOST_PROBLEMS);
    if (problems.length > MOST_PROBLEMS) listed.push(`These are the first ${MOST_PROBLEMS} problems.`);
    super(listed.map(worded).join("\n"));
    this.problems = listed.map(worded);
    this.given = listed;
  }

  of(file: string, columns: readonly string[]): this {
    const lines = [`Cannot import ${file}:`, ...this.problems.map((problem) => `  ${problem}`)];
    return Object.assign(this, { file, columns, message: `${lines.join("\n")}\nNothing was stored.` });
  }
}

/** Puts a file's name on what `work` refuses. */
export async function about<T>(file: string, columns: readonly string[], work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw error instanceof BadInput ? error.of(file, columns) : error;
  }
}

/** What is wrong with one value, worded to follow it: "is not a number". */
export class BadValue extends Error {
  constructor(
    message: string,
    readonly settledBy?: Pick<Question, "answers" | "advice">,
  ) {
    super(message);
  }
}

export function answers(option: string, ...values: string[]): Answer[] {
  return values.map((value) => ({ option, value }));
}

function worded(problem: Problem): string {
  if (typeof problem === "string") return problem;
  const ways = problem.answers.map((answer) => flag(answer) + (answer.meaning ? ` (${answer.meaning})` : ""));
  return `${problem.cause} ${problem.advice ?? `Pass ${ways.join(" or ")}.`}`;
}

/** As it is typed into a shell. */
export function flag({ option, value }: Answer): string {
  const name = `--${option.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
  const [, field = "", text = ""] = (option === "map" ? /^(\w+=)(.*)$/s : /^()(.*)$/s).exec(value) ?? [];
  if (!text || (!/^(?:map|ignore|sheet)$/.test(option) && /^[\w=/-]+$/.test(text))) return `${name} ${value}`;
  const needsSingleQuotes = /[$`\\!"]/.test(text) && !/\p{C}/u.test(text);
  return `${name} ${field}${needsSingleQuotes ? `'${text.replaceAll("'", "'\\''")}'` : quoted(text)}`;
}

/** A value in a message: cut short, and with whatever a terminal would act on or hide spelled out. */
export function shown(value: string): string {
  return quoted(value.length > 60 ? `${value.slice(0, 60)}…` : value);
}

function quoted(text: string): string {
  return JSON.stringify(text).replace(
    /(?! )[\p{Cc}\p{Cf}\p{Z}]/gu,
    (hidden) => `\\u${(hidden.codePointAt(0) ?? 0).toString(16).padStart(4, "0")}`,
  );
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}
