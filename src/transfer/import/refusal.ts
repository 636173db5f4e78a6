/** Problems that a refusal lists at most. */
export const MOST_PROBLEMS = 20;

/** Why a file cannot go in, as sentences for the person who has to mend it. */
export class Refusal extends Error {
  readonly problems: readonly string[];

  constructor(...problems: string[]) {
    const more = problems.length > MOST_PROBLEMS ? [`These are the first ${MOST_PROBLEMS} problems.`] : [];
    const listed = [...problems.slice(0, MOST_PROBLEMS), ...more];
    super(listed.join("\n"));
    this.problems = listed;
  }
}

/** What is wrong with one value, worded to follow it: "is not a number". */
export class BadValue extends Error {}

const SHOWN_LENGTH = 60;

/** A value in a message: cut short, and with whatever a terminal would act on or hide spelled out. */
export function shown(value: string): string {
  const short = value.length > SHOWN_LENGTH ? `${value.slice(0, SHOWN_LENGTH)}…` : value;
  return JSON.stringify(short).replace(
    /(?! )[\p{Cc}\p{Cf}\p{Z}]/gu,
    (hidden) => `\\u${(hidden.codePointAt(0) ?? 0).toString(16).padStart(4, "0")}`,
  );
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}
