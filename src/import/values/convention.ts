import { answers, BadValue, flag, shown } from "../refusal.js";
import { detached } from "./text.js";

/** Two ways to write a kind of value, under which some texts mean different things: 01/02/2024, or 1,234. */
export interface Notation<Choice extends string> {
  readonly option: string;
  readonly choices: readonly [Choice, Choice];
  /** For text that neither way can read. */
  readonly complaint: string;
  /** The value in one canonical form, or undefined if it cannot be read this way. */
  readonly parse: (text: string, choice: Choice) => string | undefined;
}

/** The value can be read only after every value of the file has been shown to `observe`. */
export class SurveyNeeded extends Error {}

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
    /** Whether a value that can be read only in the other way shows the flag to be a mistake. */
    private readonly checksFlag = true,
  ) {}

  /** `guess` is asked only if the text has two meanings, and no flag or other value of the file decides. */
  read(text: string, guess?: () => Choice | undefined): string {
    const value = this.#remembered.get(text) ?? this.#decide(text);
    if (value !== undefined) return value;
    const choice = this.#evidence?.size === 0 ? guess?.() : undefined;
    return (choice && this.notation.parse(text, choice)) ?? this.#ask(text);
  }

  startSurvey(): void {
    this.#evidence = new Map();
  }

  observe(text: string, line: number): void {
    if (this.#observed.has(text) || text.length > 100) return;
    if (this.#observed.size === REMEMBERED) this.#observed.clear();
    this.#observed.add(detached(text));
    const [only, other] = this.notation.choices.filter((choice) => this.#fits(text, choice));
    if (only && !other && !this.#evidence?.has(only))
      this.#evidence?.set(only, `line ${line} has ${shown(text)}`);
  }

  #fits(text: string, choice: Choice): boolean {
    try {
      return this.notation.parse(text, choice) !== undefined;
    } catch (error) {
      // It is reported when its row is read.
      if (error instanceof BadValue) return false;
      throw error;
    }
  }

  /** Undefined if the text has two meanings, and the file does not say which. */
  #decide(text: string): string | undefined {
    const { option, choices, complaint, parse } = this.notation;
    const asGiven = this.given && parse(text, this.given);
    if (asGiven) return this.#remember(text, asGiven);

    const [first, second] = choices.map((choice) => parse(text, choice));
    const value = first ?? second;
    if (value === undefined) throw new BadValue(complaint);
    if (!(this.given && this.checksFlag) && value === (second ?? first)) return this.#remember(text, value);

    const evidence = this.#evidence;
    if (!evidence) throw new SurveyNeeded();
    if (this.given) {
      // In a file that mixes both ways, the flag settles only what is ambiguous. In any other, it is mistaken.
      if (evidence.has(this.given)) return this.#remember(text, value);
      throw new BadValue(`does not fit ${flag({ option, value: this.given })}`);
    }
    if (evidence.size !== 1) return undefined;
    return this.#remember(text, evidence.has(choices[0]) ? value : (second ?? value));
  }

  #remember(text: string, value: string): string {
    if (this.#remembered.size === REMEMBERED) this.#remembered.clear();
    this.#remembered.set(detached(text), value);
    return value;
  }

  #ask(text: string): never {
    const { option, choices, parse } = this.notation;
    const examples = [...(this.#evidence?.values() ?? [])].join(", ");
    const why = examples ? `the file uses both (${examples})` : "nothing in the file says which";
    const meanings = choices.map((choice) => parse(text, choice)).join(" or ");
    throw new BadValue(`could be ${meanings}, and ${why}`, { answers: answers(option, ...choices) });
  }
}
