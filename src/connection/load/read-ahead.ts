import { keyText, type Key } from "../request/key.js";
import type { Tuple } from "../sql/statement.js";

/** The answers that a loader was given before it was asked. They hold for one execution of a query. */
export class ReadAhead {
  #execution?: object;
  #byKind?: Map<unknown, Map<string, Tuple[]>>;
  /** The place in the document whose parents they are for. */
  #site?: object;

  get isOpen(): boolean {
    return this.#execution !== undefined;
  }

  /** A context may serve several executions, and a later one must see what was written in between. */
  keepFor(execution: object | undefined): void {
    if (execution !== this.#execution) this.#byKind = undefined;
    this.#execution = execution;
  }

  add(kind: string, keys: readonly string[], answers: readonly Tuple[][], site?: object): void {
    const known =
      (this.#byKind ??= new Map<unknown, Map<string, Tuple[]>>()).get(kind) ?? new Map<string, Tuple[]>();
    keys.forEach((key, index) => known.set(key, answers[index] ?? []));
    this.#byKind.set(kind, known);
    this.#site ??= site;
  }

  get(kind: unknown, key: Key): Tuple[] | undefined {
    return this.#byKind?.get(kind)?.get(keyText(key));
  }

  /** Whether the resolver at `site` asks about a parent other than those that were found for it. */
  missed(site: object | undefined, key: Key): boolean {
    if (!this.#byKind || site !== this.#site) return false;
    for (const known of this.#byKind.values()) if (known.has(keyText(key))) return false;
    return true;
  }
}
