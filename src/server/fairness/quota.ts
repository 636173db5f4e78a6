import type { LimitName } from "../limits/limit.js";
import { Refusal } from "../refusal.js";
import type { Settings } from "../settings.js";
import { SHARE_SETTING, shareOf } from "./share.js";

/** A caller. One with no id cannot be told from the others, so only the whole capacity limits it. */
export interface Holder {
  readonly id?: string;
}

/** Limits how much is in use at once, in all and by each caller. It refuses the rest, as a queue makes everyone slow. */
export class Quota {
  readonly #setting: LimitName;
  readonly #what: string;
  readonly #capacity: number;
  readonly #share: number;
  readonly #held = new Map<string, number>();
  #used = 0;

  constructor(settings: Settings, setting: LimitName, what: string) {
    this.#setting = setting;
    this.#what = what;
    this.#capacity = settings[setting];
    this.#share = shareOf(this.#capacity, settings);
  }

  get used(): number {
    return this.#used;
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
    if (this.#used + amount > this.#capacity)
      throw full(`The server is at its limit of ${this.#capacity} ${this.#what} (${this.#setting})`);
    if (id !== undefined) {
      const held = (this.#held.get(id) ?? 0) + amount;
      if (held > this.#share)
        throw full(
          `This caller is at its limit of ${this.#share} ${this.#what} (${SHARE_SETTING} of ${this.#setting})`,
        );
      this.#held.set(id, held);
    }
    this.#used += amount;
  }

  leave({ id }: Holder, amount: number): void {
    this.#used -= amount;
    if (id === undefined) return;
    const held = (this.#held.get(id) ?? 0) - amount;
    if (held > 0) this.#held.set(id, held);
    else this.#held.delete(id);
  }
}

function full(finding: string): Refusal {
  return new Refusal("UNAVAILABLE", `${finding}. Try again shortly.`);
}
