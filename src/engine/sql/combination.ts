import { BoundedCache, entryOf } from "../definition/cache.js";
import type { BatchStatement, FoundKeys } from "./batching.js";
import type { Statement, Tuple } from "./statement.js";

// The same parts give the very same string, which the driver then finds among its prepared statements without reading it.
const texts = new BoundedCache<string>(500);
const numbersOfTexts = new BoundedCache<number>(1000);
let textsSeen = 0;

/** Several SELECTs as one statement, in which a later one may take its keys from the rows of an earlier. */
export class Combination {
  readonly #parts: BatchStatement[] = [];
  /** The parts that others take keys from. */
  readonly #shared = new Set<number>();
  #parameters = 0;

  get size(): number {
    return this.#parts.length;
  }

  /** `write` numbers its parameters after `earlier` others. Returns the new part's place. */
  add(write: (earlier: number) => BatchStatement): number {
    const part = write(this.#parameters);
    this.#parameters += part.parameters.length;
    return this.#parts.push(part) - 1;
  }

  part(place: number): BatchStatement {
    return this.#parts[place] as BatchStatement;
  }

  /** The values that a part's rows have at `indexes`: of its first `rows`, or else of all. */
  keysIn(place: number, indexes: readonly number[], rows?: number): FoundKeys {
    this.#shared.add(place);
    return {
      length: rows === 1 ? 1 : Infinity,
      id: `${place} ${indexes.join()} ${rows}`,
      select: (writer, part) =>
        `select c${indexes[part]} from ${nameOf(place)}` +
        (rows === undefined ? "" : ` limit ${rows === 1 ? 1 : writer.value(always(rows), "bigint")}`),
    };
  }

  /** Each row is one part's: its place, with the columns of the other parts left null. */
  statement(): Statement {
    const parameters = [];
    let key = "";
    for (const part of this.#parts) {
      parameters.push(...part.parameters);
      key += `${entryOf(numbersOfTexts, part.text, () => textsSeen++)} `;
    }
    return { text: entryOf(texts, key, () => this.#text()), parameters, reusable: true };
  }

  #text(): string {
    const parts = this.#parts;
    const named = parts.map((part, place) => {
      const columns = Array.from({ length: widthOf(part) }, (_, index) => `c${index}`);
      const kept = this.#shared.has(place) ? "materialized" : "not materialized";
      return `${nameOf(place)} (${columns.join(", ")}) as ${kept} (${part.text})`;
    });
    const rows = parts.map((_, place) => {
      const cells = parts.map((part, other) => (other === place ? "*, " : "null, ".repeat(widthOf(part))));
      return `select ${cells.join("")}${place} from ${nameOf(place)}`;
    });
    // This branch never runs. It tells PostgreSQL the types of the nulls.
    const types = `select *, 0 from ${parts.map((_, place) => nameOf(place)).join(", ")} where false`;
    return `with ${named.join(", ")} ${types} union all ${rows.join(" union all ")}`;
  }

  /** The rows that each part would have given as a statement by itself. */
  split(tuples: readonly Tuple[]): Tuple[][] {
    let end = 0;
    const parts = this.#parts.map((part) => ({
      start: end,
      end: (end += widthOf(part)),
      rows: [] as Tuple[],
    }));
    // The driver's result is a subclass of Array, which for-of walks slowly.
    for (let at = 0; at < tuples.length; at++) {
      const tuple = tuples[at] as Tuple;
      const part = parts[tuple[end] as number];
      part?.rows.push(tuple.slice(part.start, part.end));
    }
    return parts.map(({ rows }) => rows);
  }
}

function always(value: number): () => number {
  return () => value;
}

function nameOf(place: number): string {
  return `pagebound_${place}`;
}

/** What selects no columns of a table selects one value. */
function widthOf({ columns, keyCount }: BatchStatement): number {
  return (columns.length || 1) + (keyCount === 1 ? 0 : 1);
}
