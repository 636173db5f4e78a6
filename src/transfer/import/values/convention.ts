import { BadValue, shown } from "../refusal.js";

/** Two ways to write a kind of value, under which some texts mean different things: 01/02/2024, or 1,234. */
export interface Notation<Choice extends string> {
  readonly flag: string;
  readonly choices: readonly [Choice, Choice];
  /** For text that neither way can read. */
  readonly complaint: string;
  /** The value in one canonical form, or undefined if it cannot be read this way. */
  readonly parse: (text: string, choice: Choice) => string | undefined;
}

/** The value can be read only after every value of the file has been shown to `observe`. */
export class SurveyNeeded extends Error {}

/** The file as a whole leaves the question open, so there is no use in reading on. */
export class Ambiguous extends BadValue {}

const REMEMBERED = 10_000;

/** Which way one file writes its values. Most files never need the survey. */
export class Convention<Choice extends string> {
  /** For each way, the first value that can be read in no other. Undefined before the survey. */
  #evidence: Map<Choice, string> | undefined;
  readonly #remembered = new Map<string, string>();
  readonly #observed = new Set<string>();

  constructor(
    private readonly notation: Notation<Choice>,
    private readonly given: Choice | undefined,
    /** For a file with no evidence. */
    private readonly customary?: Choice,
  ) {}

  read(text: string): string {
    let value = this.#remembered.get(text);
    if (value === undefined) {
      if (this.#remembered.size === REMEMBERED) this.#remembered.clear();
      this.#remembered.set(text, (value = this.#decide(text)));
    }
    return value;
  }

  startSurvey(): void {
    this.#evidence = new Map();
  }

  observe(text: string, line: number): void {
    if (this.#observed.has(text)) return;
    if (this.#observed.size === REMEMBERED) this.#observed.clear();
    this.#observed.add(text);
    const [only, other] = this.notation.choices.filter((choice) => this.#fits(text, choice));
    if (only && !other && !this.#evidence?.has(only))
      this.#evidence?.set(only, `line ${line} has ${shown(text)}`);
  }

  #fits(text: string, choice: Choice): boolean {
    try {
      return this.notation.parse(text, choice) !== undefined;
    } catch (error) {
      // The reading proper reports it.
      if (error instanceof BadValue) return false;
      throw error;
    }
  }

  #decide(text: string): string {
    const { flag, choices, complaint, parse } = this.notation;
    const asGiven = this.given && parse(text, this.given);
    if (asGiven) return asGiven;

    const [first, second] = choices.map((choice) => parse(text, choice));
    const value = first ?? second;
    if (value === undefined) throw new BadValue(complaint);
    if (!this.given && value === (second ?? first)) return value;

    const evidence = this.#evidence;
    if (!evidence) throw new SurveyNeeded();
    if (this.given) {
      // In a file that mixes both ways, the flag settles only what is ambiguous. In any other, it is mistaken.
      if (evidence.has(this.given)) return value;
      throw new BadValue(`does not fit ${flag} ${this.given}`);
    }
    if (evidence.size === 1) return evidence.has(choices[0]) ? value : (second ?? value);
    const asCustomary = evidence.size === 0 && this.customary && parse(text, this.customary);
    if (asCustomary) return asCustomary;
    const why =
      evidence.size === 0
        ? "nothing in the file says which"
        : `the file uses both (${[...evidence.values()].join(", ")})`;
    throw new Ambiguous(
      `could be ${first} or ${second}, and ${why}. Pass ${flag} ${choices[0]} or ${flag} ${choices[1]}`,
    );
  }
}
