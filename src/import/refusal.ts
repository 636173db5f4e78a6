/** Problems that a refusal lists at most. */
export const MOST_PROBLEMS = 20;

/** Why a file cannot go in, as sentences for the person who has to mend it. */
export class BadInput extends Error {
  readonly problems: readonly string[];

  constructor(...problems: string[]) {
    const more = problems.length > MOST_PROBLEMS ? [`These are the first ${MOST_PROBLEMS} problems.`] : [];
    const listed = [...problems.slice(0, MOST_PROBLEMS), ...more];
    super(listed.join("\n"));
    this.problems = listed;
  }
}

/** What `importFiles` throws when a file or an option is at fault. */
export class ImportRefused extends Error {
  readonly problems: readonly string[];

  constructor(
    cause: BadInput,
    /** Absent if an option is at fault. */
    readonly file?: string,
  ) {
    const problems = cause.problems.map((problem) => `  ${problem}`);
    const aboutFile = [`Cannot import ${file}:`, ...problems, "Nothing was stored."].join("\n");
    super(file === undefined ? cause.message : aboutFile, { cause });
    this.problems = cause.problems;
  }
}

/** Puts a file's name on what `work` refuses. */
export async function about<T>(file: string | undefined, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw error instanceof BadInput ? new ImportRefused(error, file) : error;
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

/** A column's or sheet's name in a flag that is there to be pasted into a shell. */
export function argument(name: string): string {
  return /[$`\\!"]/.test(name) && !/\p{C}/u.test(name) ? `'${name.replaceAll("'", "'\\''")}'` : shown(name);
}
