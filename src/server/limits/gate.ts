import { Refusal } from "../refusal.js";

/** Admits so many at a time and turns the rest away, since a queue would only make everyone slow. */
export class Gate {
  readonly #capacity: number;
  readonly #what: string;
  #inside = 0;

  constructor(capacity: number, what: string) {
    this.#capacity = capacity;
    this.#what = what;
  }

  get inside(): number {
    return this.#inside;
  }

  async pass<Result>(work: () => Promise<Result>): Promise<Result> {
    if (this.#inside >= this.#capacity) {
      throw new Refusal(
        "UNAVAILABLE",
        `The server is at its limit of ${this.#capacity} ${this.#what}. Try again shortly.`,
      );
    }
    this.#inside++;
    try {
      return await work();
    } finally {
      this.#inside--;
    }
  }
}
