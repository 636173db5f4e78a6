// What an iteration's `columns` and `include` make of each page of rows.
import { is } from "drizzle-orm";
import { PgColumn, PgTable } from "drizzle-orm/pg-core";
import { columnType } from "../definition/column-type.js";
import type { ConnectionContext } from "../definition/definition.js";
import { aliasedSource } from "../definition/drizzle-internals.js";
import {
  tablesReferredTo,
  type Column,
  type Model,
  type ParentColumn,
  type Reference,
} from "../definition/model.js";
import type { Reader } from "../drivers/reader.js";
import { RowMaker, type MutableRow } from "../load/row-maker.js";
import { entriesOf } from "../request/errors.js";
import { keyOf, keyText, type Key } from "../request/key.js";
import { listRequestOf, lookupRequestOf } from "../request/list-request.js";
import { columnsNamed, projectionOfColumns } from "../request/projection.js";
import { UNLIMITED } from "../sql/statement.js";
import { lookupStatement, rowsStatement } from "../sql/statements.js";

/** What is wanted of each row. */
export interface Wanted {
  readonly columns?: readonly string[];
  readonly include?: Readonly<Record<string, unknown>>;
}

/** An entry of `include` in full. With neither `by` nor `through`, the other connection's parent is this row. */
interface Related extends Wanted {
  readonly to: unknown;
  readonly by?: readonly string[];
  readonly through?: string;
}

interface Included {
  readonly property: string;
  /** The row's own columns that lead to it. */
  readonly needs: readonly string[];
  /** A value for each row, in one statement. */
  read(reader: Reader, rows: readonly MutableRow[]): Promise<unknown[]>;
}

interface Setting {
  readonly context: ConnectionContext;
  readonly modelOf: (connection: unknown) => Model;
  readonly signal?: AbortSignal;
}

/** Completes the rows of one connection with their relations, and leaves them only the wanted columns. */
export class RowShape {
  /** To be fetched: those that are wanted, and those that lead to a relation. */
  readonly columns: readonly Column[];
  readonly #kept: readonly string[] | undefined;
  readonly #included: readonly Included[];

  constructor(
    private readonly model: Model,
    { columns, include = {} }: Wanted,
    private readonly setting: Setting,
  ) {
    this.#included = entriesOf("include", include, "{ details: connection }").map(([property, given]) => {
      const related = ("to" in Object(given) ? given : { to: given }) as Related;
      return related.by ? this.#toOne(property, related, related.by) : this.#toMany(property, related);
    });
    const needed = this.#included.flatMap(({ needs }) => needs);
    this.columns = columns
      ? [...new Set([...columnsNamed(model, columns), ...columnsNamed(model, needed)])]
      : model.columns;
    this.#kept = columns;
  }

  async complete(reader: Reader, rows: MutableRow[]): Promise<MutableRow[]> {
    const kept = this.#kept;
    if (!kept && this.#included.length === 0) return rows;
    const values = await Promise.all(this.#included.map((one) => one.read(reader, rows)));
    return rows.map((row, index) => {
      const shaped = kept ? {} : row;
      for (const name of kept ?? []) shaped[name] = row[name];
      this.#included.forEach(({ property }, place) => (shaped[property] = values[place]?.[index]));
      return shaped;
    });
  }

  /** Rows of one page that refer to the same row share it. One that is missing or out of scope is null. */
  #toOne(property: string, related: Related, names: readonly string[]): Included {
    const { context, signal } = this.setting;
    const { to: model, by }: Reference = this.model.reference(
      { to: related.to as never, by: names },
      `include.${property}`,
    );
    const shape = new RowShape(model, related, this.setting);
    const { columns } = shape;
    const list = lookupRequestOf(model, context, model.key, projectionOfColumns(columns));
    return {
      property,
      needs: names,
      async read(reader, rows) {
        const keys = rows.map((row) => keyOf(by, row));
        const distinct = new Map(keys.flatMap((key): [string, Key][] => (key ? [[keyText(key), key]] : [])));
        const groups = await reader.runBatch(
          lookupStatement({ dialect: reader.dialect, list, parents: [...distinct.values()] }),
          signal,
        );
        const maker = new RowMaker(reader.dialect, columns);
        const found = [...distinct.keys()].flatMap(
          (text, index) => groups[index]?.map((tuple) => ({ text, row: maker.make(tuple) })) ?? [],
        );
        const completed = await shape.complete(
          reader,
          found.map(({ row }) => row),
        );
        const byKey = new Map(found.map(({ text }, index) => [text, completed[index]]));
        return keys.map((key) => (key && byKey.get(keyText(key))) ?? null);
      },
    };
  }

  #toMany(property: string, related: Related): Included {
    const { context, modelOf, signal } = this.setting;
    const model = modelOf(related.to);
    const parent =
      related.through === undefined
        ? parentIn(this.model, model)
        : model.parentColumns({ through: related.through });
    const shape = new RowShape(model, related, this.setting);
    const list = listRequestOf(model, context, {}, parent, projectionOfColumns(shape.columns));
    return {
      property,
      needs: parent.map(({ refersTo }) => refersTo),
      async read(reader, rows) {
        const owners = rows.flatMap((row) => {
          const key = keyOf(parent, row);
          return key ? [{ columns: parent, key, row }] : [];
        });
        const lists = { dialect: reader.dialect, list, parents: owners.map(({ key }) => key) };
        const groups = await reader.runBatch(rowsStatement(lists, { limit: UNLIMITED }), signal);
        const maker = new RowMaker(reader.dialect, list.columns);
        const children = owners.flatMap(
          (owner, index) => groups[index]?.map((tuple) => maker.make(tuple, owner)) ?? [],
        );
        const completed = await shape.complete(reader, children);
        let end = 0;
        const byOwner = new Map(
          owners.map(({ row }, index) => [row, completed.slice(end, (end += groups[index]?.length ?? 0))]),
        );
        return rows.map((row) => byOwner.get(row) ?? []);
      },
    };
  }
}

/** The child's parent columns, each with the property of the owner that it refers to. */
function parentIn(owner: Model, child: Model): ParentColumn[] {
  const named = child.parent.some(({ name, refersTo }) => name !== refersTo);
  const targets = named
    ? child.parent.map(({ refersTo }) => owner.columns.find(({ name }) => name === refersTo))
    : owner.key;
  const typesOf = (columns: readonly (Column | undefined)[]): string =>
    columns.map((one) => (is(one?.drizzle, PgColumn) ? columnType(one.drizzle)?.sql : "")).join();
  if (typesOf(child.parent) !== typesOf(targets) || refersElsewhere(owner, child))
    throw new Error(`Connection ${owner.name} cannot include ${child.name}, whose parent is not its key.`);
  return child.parent.map((column, part) => ({ ...column, refersTo: targets[part]?.name ?? "" }));
}

/** Whether a foreign key says that the child's parent is a row of some other table. */
function refersElsewhere(owner: Model, child: Model): boolean {
  if (!is(owner.table, PgTable) || aliasedSource(owner.table)) return false;
  const parents = tablesReferredTo(child.foreignKeys(), child.parent);
  // A table that shares another's key, as a profile does its user's, has the same children.
  const owners = [owner.table, ...tablesReferredTo(owner.foreignKeys(), owner.key)];
  return parents.length > 0 && !parents.some((table) => owners.includes(table));
}
