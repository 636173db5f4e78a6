import { answers, BadValue, flag, shown } from "../refusal.js";
import { remembered } from "./text.js";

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

/** Which way one file writes its values. Most files never need the survey. */
export class Convention<Choice extends string> {
  /** For each way, the first value that can be read in no other. Undefined before the survey. */
  #evidence: Map<Choice, string> | undefined;
  /** The value in each way, where it has one. */
  readonly #readings = remembered((text) =>
    this.notation.choices.map((way) => this.notation.parse(text, way)),
  );

  constructor(
    private readonly notation: Notation<Choice>,
    private readonly given: Choice | undefined,
    /** Whether a value that can be read only in the other way shows the flag to be a mistake. */
    private readonly checksFlag = true,
  ) {}

  /** `guess` is asked only if the text has two meanings, and no flag or other value of the file decides. */
  read(text: string, guess?: () => Choice | undefined): string {
    const { option, choices, complaint, parse } = this.notation;
    const { given } = this;
    const readings = this.#readings(text);
    const inWay = (way: Choice): string | undefined => readings[choices.indexOf(way)] ?? parse(text, way);
    const asGiven = given && inWay(given);
    if (asGiven) return asGiven;

    const value = readings[0] ?? readings[1];
    if (value === undefined) throw new BadValue(complaint);
    if (!(given && this.checksFlag) && value === (readings[1] ?? value)) return value;

    const evidence = this.#evidence;
    if (!evidence) throw new SurveyNeeded();
    // In a file that mixes both ways, the flag settles only what is ambiguous. In any other, it is mistaken.
    if (given && evidence.has(given)) return value;
    if (given) throw new BadValue(`does not fit ${flag({ option, value: given })}`);

    const [way = guess?.(), otherWay] = evidence.keys();
    const settled = way && !otherWay && inWay(way);
    if (settled) return settled;
    const why = otherWay
      ? `the file uses both (${[...evidence.values()].join(", ")})`
      : "nothing in the file says which";
    throw new BadValue(`could be ${readings.join(" or ")}, and ${why}`, {
      answers: answers(option, ...choices),
    });
  }

  startSurvey(): void {
    this.#evidence = new Map();
  }

  observe(text: string, line: number): void {
    try {
      const [first, second] = this.#readings(text);
      const way = this.notation.choices[first ? 0 : 1];
      if (!first !== !second && !this.#evidence?.has(way))
        this.#evidence?.set(way, `line ${line} has ${shown(text)}`);
    } catch (error) {
      // It is reported when its row is read.
      if (!(error instanceof BadValue)) throw error;
    }
  }
}
