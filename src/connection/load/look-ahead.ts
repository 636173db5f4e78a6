// Reads, in the statement that finds some rows, what their resolvers are about to ask for.
import type { Column } from "../definition/model.js";
import { groupsOf, type Reader } from "../driver/reader.js";
import { keyText, type Key } from "../request/key.js";
import type { ListParts } from "../request/list-fields.js";
import type { BatchStatement, Keys } from "../sql/batching.js";
import { Combination } from "../sql/combination.js";
import type { Tuple } from "../sql/statement.js";
import type { ListLoader } from "./list-loader.js";

/** A list under each of the rows, and which of its parts are selected. */
export interface Follower {
  readonly loader: ListLoader;
  readonly parts: ListParts;
  readonly execution: object;
  readonly site: object | undefined;
}

/** A load that may be a part of another's statement. */
export interface Load {
  readonly loader: ListLoader;
  readonly kind: string;
  write(keys: Keys, earlier: number): BatchStatement;
  /** For a load of rows: the lists under them, and how many of one key's rows get that far. */
  readonly followers?: readonly Follower[];
  readonly rows?: number;
}

export interface Leader {
  readonly statement: BatchStatement;
  readonly keys: readonly Key[];
  readonly followers: readonly Follower[];
  readonly rows: number;
  /** For the same keys. */
  readonly companions?: readonly Load[];
}

/** Each part widens every row. */
const MOST_PARTS = 12;
/** Not a lost connection, a shutdown or a lack of resources, which a second try would only meet again. */
const MAY_BE_ONE_PARTS_FAULT = /^(?!08|53|57P)(?=.*\d)[0-9A-Z]{5}$/;

/** The rows of each of the leader's keys. What else was read is left with the loaders that will be asked for it. */
export async function readWithFollowers(reader: Reader, leader: Leader): Promise<Tuple[][]> {
  const { statement, followers, companions = [] } = leader;
  const alone = (): Promise<Tuple[][]> => reader.runBatch(statement);
  if (!statement.reusable || reader.session.inTransaction || followers.length + companions.length === 0)
    return alone();

  const reading = new Reading(leader);
  if (reading.combination.size === 1) return alone();
  try {
    return reading.handOut(await reader.run(reading.combination.statement()));
  } catch (error) {
    // By the general path, each error comes at its own field.
    if (MAY_BE_ONE_PARTS_FAULT.test(String((error as { code?: unknown }).code))) return alone();
    throw error;
  }
}

type Rows = readonly Tuple[][];

/** One combined statement, and where each part's rows go. */
class Reading {
  readonly combination = new Combination();
  readonly #deliveries: ((rows: Rows) => void)[] = [];

  constructor(private readonly leader: Leader) {
    const { statement, keys, followers, rows, companions = [] } = leader;
    const place = this.combination.add(() => statement);
    for (const load of companions) this.#add(load, keys, () => keys.map(keyText));
    this.#follow(place, followers, rows);
  }

  handOut(tuples: readonly Tuple[]): Tuple[][] {
    const rows = this.combination.split(tuples);
    for (const deliver of this.#deliveries) deliver(rows);
    return groupsOf(this.leader.statement, rows[0] ?? []);
  }

  #follow(place: number, followers: readonly Follower[], rowsOfOneKey?: number): void {
    const { columns, keyCount } = this.combination.part(place);
    const count = keyCount === 1 ? rowsOfOneKey : undefined;
    const added: Load[] = [];
    for (const follower of followers) {
      const indexes = indexesOfKey(follower.loader, columns);
      if (indexes.includes(-1)) continue;
      const keysOf = (rows: Rows): string[] =>
        (rows[place] ?? []).slice(0, count).map((row) => keyText(indexes.map((index) => String(row[index]))));
      for (const load of follower.loader.loadsFor(follower.parts)) {
        // Aliases with equal arguments share a loader.
        if (added.some(({ loader, kind }) => loader === load.loader && kind === load.kind)) continue;
        added.push(load);
        this.#add(load, this.combination.keysIn(place, indexes, count), keysOf, follower);
      }
    }
  }

  #add(load: Load, keys: Keys, keysOf: (rows: Rows) => string[], follower?: Follower): void {
    const { combination } = this;
    if (combination.size >= MOST_PARTS) return;
    let place: number;
    try {
      place = combination.add((earlier) => load.write(keys, earlier));
    } catch {
      // A function of the definition has thrown, as it will again for the field that it belongs to.
      return;
    }
    this.#deliveries.push((rows) => {
      const found = keysOf(rows);
      const answers = groupsOf(combination.part(place), rows[place] ?? [], found.length);
      if (follower) load.loader.ahead.keepFor(follower.execution);
      load.loader.ahead.add(load.kind, found, answers, follower?.site);
    });
    this.#follow(place, load.followers ?? [], load.rows);
  }
}

/** Where a row has the values that a list's parent refers to. -1 for one that is not there as it is stored. */
function indexesOfKey({ list }: ListLoader, columns: readonly Column[]): number[] {
  return list.parent.map(({ refersTo, type: wanted }) =>
    columns.findIndex(({ name, type }) => name === refersTo && type?.sql === wanted.sql && !type.codec),
  );
}
