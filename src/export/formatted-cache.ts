import type { SQL } from "drizzle-orm";
import type { Snapshot } from "../engine/index.js";
import type { JsonRow } from "./statements.js";

/** Orders or products by id, so that each is read and formatted only once. It is emptied when it reaches `capacity`. */
export class FormattedCache<Entity, Formatted> {
  readonly #byId = new Map<string, Formatted>();

  constructor(
    private readonly select: (ids: readonly string[]) => SQL,
    private readonly format: (entity: Entity) => Formatted,
    private readonly capacity: number,
  ) {}

  async load(snapshot: Snapshot, ids: readonly string[]): Promise<void> {
    if (this.#byId.size >= this.capacity) this.#byId.clear();
    const missing = new Set(ids.filter((id) => !this.#byId.has(id)));
    if (missing.size === 0) return;
    for (const [id, json] of await snapshot.rows<JsonRow>(this.select([...missing]))) {
      this.#byId.set(id, this.format(JSON.parse(json) as Entity));
    }
  }

  get(id: string): Formatted {
    const formatted = this.#byId.get(id);
    if (formatted === undefined) throw new Error("A line refers to an order or product that is not stored.");
    return formatted;
  }
}
