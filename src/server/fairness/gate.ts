import type { LimitName } from "../limits/limit.js";
import { Refusal } from "../refusal.js";
import type { Settings } from "../settings.js";
import { SHARE_SETTING, shareOf } from "./share.js";

/** One with no id cannot be told from the others, and is held to the whole capacity only. */
export interface Holder {
  readonly id?: string;
}

/** Admits so much at a time, and a share of it for each caller. It turns the rest away: a queue makes everyone slow. */
export class Gate {
  readonly #setting: LimitName;
  readonly #what: string;
  readonly #capacity: number;
  readonly #share: number;
  readonly #held = new Map<string, number>();
  #inside = 0;

  constructor(settings: Settings, setting: LimitName, what: string) {
    this.#setting = setting;
    this.#what = what;
    this.#capacity = settings[setting];
    this.#share = shareOf(this.#capacity, settings);
  }

  get inside(): number {
    return this.#inside;
  }

  async pass<Result>(work: () => Promise<Result>, holder: Holder = {}): Promise<Result> {
    this.enter(holder, 1);
    try {
      return await work();
    } finally {
      this.leave(holder, 1);
    }
  }

  enter({ id }: Holder, amount: number): void {
    if (this.#inside + amount > this.#capacity)
      throw full(`The server is at its limit of ${this.#capacity} ${this.#what} (${this.#setting})`);
    if (id !== undefined) {
      const held = (this.#held.get(id) ?? 0) + amount;
      if (held > this.#share)
        throw full(
          `This caller is at its limit of ${this.#share} ${this.#what} (${SHARE_SETTING} of ${this.#setting})`,
        );
      this.#held.set(id, held);
    }
    this.#inside += amount;
  }

  leave({ id }: Holder, amount: number): void {
    this.#inside -= amount;
    if (id === undefined) return;
    const held = (this.#held.get(id) ?? 0) - amount;
    if (held > 0) this.#held.set(id, held);
    else this.#held.delete(id);
  }
}

function full(finding: string): Refusal {
  return new Refusal("UNAVAILABLE", `${finding}. Try again shortly.`);
}
