import { is } from "drizzle-orm";
import { PgTable } from "drizzle-orm/pg-core";
import { runTally } from "../counts/run-tally.js";
import { countStatement } from "../counts/statements.js";
import type { ConnectionContext } from "../definition/definition.js";
import { aliasedSource } from "../definition/drizzle-internals.js";
import { tablesReferredTo, type Column, type Model } from "../definition/model.js";
import { decoded, type Reader } from "../drivers/reader.js";
import { Snapshot } from "../drivers/snapshot.js";
import { numberIn } from "../load/list-loader.js";
import { RowMaker, type MutableRow } from "../load/row-maker.js";
import type { CursorCodec } from "../request/cursor.js";
import type { Parent } from "../request/key.js";
import { keyOf, type Row } from "../request/key.js";
import { cursorsOf, listRequestOf, type ListRequest } from "../request/list-request.js";
import type { BatchStatement } from "../sql/batching.js";
import { UNLIMITED, type Tuple } from "../sql/statement.js";
import { rowsStatement, type Lists, type RowRange } from "../sql/statements.js";
import type { PageRange, PageSource, SourcePage } from "./strategies.js";

export interface RowPage extends SourcePage {
  readonly rows: Row[];
  cursorAt(index: number): string | null;
}

/** What an iteration goes through. */
export interface Subject {
  readonly reader: Reader;
  readonly list: ListRequest;
  readonly parent: Parent;
  /** The lists whose rows are attached to each row, by property name. */
  readonly children: readonly (readonly [string, ListRequest])[];
}

/** Reads one parent's rows of a list for the strategies. */
export class ListSource implements PageSource<RowPage> {
  readonly #subject: Subject;
  readonly #lists: Lists;
  readonly #signal: AbortSignal | undefined;
  readonly #cursors: CursorCodec;
  readonly #rows: RowMaker;

  constructor(
    subject: Subject,
    readonly pageSize: number,
    readonly start: string | null,
    signal: AbortSignal | undefined,
  ) {
    const { reader, list, parent } = subject;
    this.#subject = subject;
    this.#lists = { dialect: reader.dialect, list, parents: [parent.key] };
    this.#signal = signal;
    this.#cursors = cursorsOf(list, parent.key);
    this.#rows = new RowMaker(reader.dialect, list.columns);
  }

  async count(): Promise<number> {
    const { reader, list, parent } = this.#subject;
    const write = (lists: Lists): BatchStatement => countStatement(lists, Infinity);
    const [tuples] = await runTally(reader, {
      list,
      parents: [parent.key],
      question: "count",
      write,
      signal: this.#signal,
    });
    return numberIn(tuples);
  }

  async read({ after, before, offset, limit = this.pageSize }: PageRange): Promise<RowPage> {
    const tuples = await this.#fetch({
      after: this.#cursors.decode(after, "after"),
      before: this.#cursors.decode(before, "before"),
      offset,
      limit: Math.min(limit + 1, UNLIMITED),
    });
    const hasMore = tuples.length > limit;
    if (hasMore) tuples.pop();
    return this.#page(this.#subject.reader, tuples, hasMore);
  }

  async boundary(after: string | null): Promise<string | null> {
    const from = this.#cursors.decode(after, "after");
    const [tuple] = await this.#fetch({ after: from, offset: this.pageSize, limit: 1, keysOnly: true });
    return tuple ? this.#cursors.encode(tuple, true) : null;
  }

  async *scroll(): AsyncGenerator<RowPage> {
    const after = this.#cursors.decode(this.start, "after");
    const statement = rowsStatement(this.#lists, { after, limit: UNLIMITED }, "blind");
    const snapshot = await Snapshot.open(this.#subject.reader, { signal: this.#signal });
    try {
      for await (const tuples of snapshot.scroll(statement, this.pageSize, this.#signal))
        yield await this.#page(snapshot.reader, decoded(statement, tuples), tuples.length === this.pageSize);
    } finally {
      await snapshot.close();
    }
  }

  async #fetch(range: RowRange): Promise<Tuple[]> {
    const [tuples = []] = await this.#subject.reader.runBatch(
      rowsStatement(this.#lists, range),
      this.#signal,
    );
    return tuples;
  }

  async #page(reader: Reader, tuples: readonly Tuple[], hasMore: boolean): Promise<RowPage> {
    const { parent, children } = this.#subject;
    const rows = tuples.map((tuple) => this.#rows.make(tuple, parent));
    for (const [property, list] of children) await this.#attach(reader, rows, property, list);
    const cursorAt = (index: number): string | null => {
      const tuple = tuples[index];
      return tuple ? this.#cursors.encode(tuple) : null;
    };
    return { rows, size: rows.length, hasMore, endCursor: cursorAt(rows.length - 1), cursorAt };
  }

  async #attach(
    reader: Reader,
    rows: readonly MutableRow[],
    property: string,
    list: ListRequest,
  ): Promise<void> {
    const owners = rows.flatMap((row) => {
      row[property] = [];
      const key = keyOf(list.parent, row);
      return key ? [{ columns: list.parent, key, row }] : [];
    });
    const lists = { dialect: reader.dialect, list, parents: owners.map(({ key }) => key) };
    const groups = await reader.runBatch(rowsStatement(lists, { limit: UNLIMITED }), this.#signal);
    const maker = new RowMaker(reader.dialect, list.columns);
    owners.forEach(
      (owner, index) => (owner.row[property] = groups[index]?.map((tuple) => maker.make(tuple, owner))),
    );
  }
}

/** The list of `child` that belongs under each row of `owner`, with the owner's properties that it refers to. */
export function includedList(owner: Model, child: Model, context: ConnectionContext): ListRequest {
  const named = child.parent.some(({ name, refersTo }) => name !== refersTo);
  const targets: (Column | undefined)[] = named
    ? child.parent.map(({ refersTo }) => owner.columns.find(({ name }) => name === refersTo))
    : [...owner.key];
  const typesOf = (columns: readonly (Column | undefined)[]): string =>
    columns.map((one) => one?.type?.sql).join();
  if (typesOf(child.parent) !== typesOf(targets) || refersElsewhere(owner, child))
    throw new Error(`Connection ${owner.name} cannot include ${child.name}, whose parent is not its key.`);
  const parent = child.parent.map((column, part) => ({ ...column, refersTo: targets[part]?.name ?? "" }));
  return listRequestOf(child, context, {}, parent);
}

/** Whether a foreign key says that the child's parent is a row of some other table. */
function refersElsewhere(owner: Model, child: Model): boolean {
  if (!is(owner.table, PgTable) || aliasedSource(owner.table)) return false;
  const parents = tablesReferredTo(child.foreignKeys(), child.parent);
  // A table that shares another's key, as a profile does its user's, has the same children.
  const owners = [owner.table, ...tablesReferredTo(owner.foreignKeys(), owner.key)];
  return parents.length > 0 && !parents.some((table) => owners.includes(table));
}
