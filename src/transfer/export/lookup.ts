import type { SQL } from "drizzle-orm";
import type { Snapshot } from "../../connection/index.js";
import type { JsonRow } from "./statements.js";

/** Orders or products by id, each read and written out once. It starts afresh when it holds `capacity`. */
export class Lookup<Entity, Written> {
  readonly #known = new Map<string, Written>();

  constructor(
    private readonly select: (ids: readonly string[]) => SQL,
    private readonly write: (entity: Entity) => Written,
    private readonly capacity: number,
  ) {}

  async load(snapshot: Snapshot, ids: readonly string[]): Promise<void> {
    if (this.#known.size >= this.capacity) this.#known.clear();
    const missing = new Set(ids.filter((id) => !this.#known.has(id)));
    if (missing.size === 0) return;
    for (const [id, json] of await snapshot.rows<JsonRow>(this.select([...missing]))) {
      this.#known.set(id, this.write(JSON.parse(json) as Entity));
    }
  }

  get(id: string): Written {
    const written = this.#known.get(id);
    if (written === undefined) throw new Error("A line refers to an order or product that is not stored.");
    return written;
  }
}
