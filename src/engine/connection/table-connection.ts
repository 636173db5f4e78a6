import { is, isSQLWrapper, SQL } from "drizzle-orm";
import { types } from "node:util";
import { checkMarks, repairMarks } from "../counts/marks/check.js";
import { layoutOf, type Layout } from "../counts/marks/layout.js";
import { removalSql, setupSql, type SetupOptions } from "../counts/marks/setup.js";
import { buildModel } from "../definition/build-model.js";
import type {
  AnyFilter,
  ColumnName,
  ConnectionContext,
  ConnectionDefinition,
  FilterDefinitions,
  LooseDefinition,
  MarksCheck,
  Queryable,
  Relation,
} from "../definition/definition.js";
import { readingSessionOf } from "../definition/drizzle-internals.js";
import type { KeyColumn, Model } from "../definition/model.js";
import { dialectOf } from "../drivers/dialect.js";
import { iterate, type Iteration, type IterationOptions } from "../iteration/iteration.js";
import { RowShape, type Wanted } from "../iteration/row-shape.js";
import { ListResult, type Edge } from "../load/list-result.js";
import { listLoaderFor, lookupFor } from "../load/loaders.js";
import { RequestState } from "../load/request-state.js";
import {
  checkArguments,
  type Arguments,
  type ListArguments,
  type PagingArguments,
} from "../request/arguments.js";
import { mustBe } from "../request/errors.js";
import { parseFilter, requiringValues, type Filter } from "../request/filter.js";
import { keyOf, parentOf, type ParentOptions, type Row } from "../request/key.js";
import { cursorsOf, listRequestOf } from "../request/list-request.js";
import { forRequest, orderingOf } from "../request/ordering.js";
import { columnsNamed, projectionOfColumns } from "../request/projection.js";
import type { Selection } from "../request/selection.js";
import {
  allOf,
  filterCondition,
  matchingCondition,
  orderByTerms,
  scopeCondition,
} from "../sql/conditions.js";
import type { Dialect } from "../sql/statement.js";
import type { Connection, FilterValues, ParentRow, PlainPage, WithReferences } from "./connection.js";

/** Declares a connection over a Drizzle table or view. Throws, saying why, if it could not page correctly. */
export function defineConnection<
  Table extends Relation,
  Node extends object = Table["$inferSelect"],
  Context extends ConnectionContext = ConnectionContext,
  Parent extends ColumnName<Table> = never,
  Sort extends string = never,
  const Filters extends FilterDefinitions<ColumnName<Table>, Context> = Record<never, never>,
  const Given = unknown,
  Pairs extends Record<string, Relation> = Record<never, never>,
  References = unknown,
  Sum extends string = never,
>(
  definition: ConnectionDefinition<Table, Node, Context, Parent, Sort, Filters, Pairs, Sum> & {
    readonly references?: References;
    readonly parent?: Given;
  },
): Connection<
  Table["$inferSelect"],
  WithReferences<Node, References>,
  Context,
  ParentRow<Table["$inferSelect"], Parent, Given>,
  Sort,
  FilterValues<Table, Filters>,
  keyof Pairs & string,
  Sum
> {
  // The engine works on names and untyped rows. The inferred types are put on it here.
  return new TableConnection(definition as unknown as LooseDefinition) as never;
}

export interface ResolveOptions extends ParentOptions {
  readonly where?: SQL;
  readonly info?: Selection;
}

type IterateOptions = IterationOptions & ListArguments & ResolveOptions & Wanted;

/** The implementation of `Connection`, which documents it. */
export class TableConnection {
  readonly #model: Model;
  readonly #Result: typeof ListResult;

  /** type-graphql tells a connection's results from another's by their class. */
  constructor(definition: LooseDefinition, Result = ListResult) {
    this.#model = buildModel(definition, (other) =>
      other instanceof TableConnection ? other.#model : undefined,
    );
    this.#Result = Result;
    checkDefaultOrder(this.#model);
  }

  static modelOf(this: void, connection: unknown): Model {
    if (connection instanceof TableConnection) return connection.#model;
    throw mustBe("A connection", "a result of defineConnection", connection);
  }

  resolve(
    context: ConnectionContext,
    args: PagingArguments & ListArguments = {},
    options: ResolveOptions = {},
  ): ListResult {
    if (typeof args !== "object" || !args) throw mustBe("args", "an object such as { first: 10 }", args);
    const parent = parentOf(this.#model, options);
    const extras = { info: options.info, where: whereOf(options) };
    return new this.#Result(listLoaderFor(this.#model, context, args, parent, extras), parent);
  }

  async page(context: ConnectionContext, args: unknown = {}, options: PageOptions = {}): Promise<object> {
    return plainPage(this.#model, context, checkArguments(this.#model, args), options);
  }

  /** Bound, so that it can be handed to a framework as a validator. */
  readonly parseArgs = (given: unknown = {}): object => checkArguments(this.#model, given);

  find(context: ConnectionContext, by: Row, { info }: ResolveOptions = {}): Promise<object | null> {
    return lookupFor(this.#model, context, by, info).find(by);
  }

  edge(node: Row, options: ResolveOptions = {}): Edge<object> {
    const model = this.#model;
    const parent = parentOf(model, options);
    const ordering = orderingOf(model, parent.columns);
    const values = ordering.map(({ column }) => {
      if (column.joined || column.expression || column.fromRequest)
        throw new Error(`Connection ${model.name}: edge needs a defaultOrder of the node's own columns.`);
      if (column.nullable && node?.[column.name] === null) return null;
      const [value] = (node && keyOf([column as KeyColumn], node)) ?? [];
      if (typeof value === "string") return value;
      if (value)
        throw new Error(`Connection ${model.name}: edge cannot tell what SQL makes of ${column.name}.`);
      throw new Error(
        `Connection ${model.name}: the node lacks its key or a column of its order: ${column.name}.`,
      );
    });
    const list = { model, parent: parent.columns, ordering };
    return { node, cursor: cursorsOf(list, parent.key).encode(values) };
  }

  matching(link: SQL, description?: string): AnyFilter {
    if (!isSQLWrapper(link)) throw mustBe("link", "a Drizzle condition such as eq(a, b)", link);
    const model = this.#model;
    return {
      type: () => this,
      description,
      where: (filter, context) =>
        matchingCondition(model, context, link, parseFilter(model, context, filter)),
    };
  }

  where(context: ConnectionContext, filter?: object | null, { skipUnset = false } = {}): SQL | undefined {
    const model = this.#model;
    const parse = (): Filter[] => parseFilter(model, context, filter);
    const filters = skipUnset ? parse() : requiringValues(parse);
    return allOf(scopeCondition(model, context), filterCondition(filters));
  }

  orderBy(context: ConnectionContext, { orderBy, filter }: ListArguments = {}): SQL {
    return orderByTerms(forRequest(orderingOf(this.#model, [], orderBy), context, filter), context);
  }

  setupSql(db: Queryable, options?: SetupOptions): string {
    return setupSql(this.#marks(db, "setupSql"), options);
  }

  removalSql(db: Queryable): string {
    return removalSql(layoutOf(this.#model, spellingOf(db)));
  }

  async checkMarks(db: Queryable): Promise<MarksCheck[]> {
    return checkMarks(db, this.#marks(db, "checkMarks"));
  }

  async repairMarks(db: Queryable): Promise<void> {
    await repairMarks(db, this.#marks(db, "repairMarks"));
  }

  #marks(db: Queryable, method: string): Layout {
    const model = this.#model;
    if (model.marks.length === 0) throw new Error(`Connection ${model.name}: ${method} needs marks: true.`);
    return layoutOf(model, spellingOf(db));
  }

  iterate(context: ConnectionContext, options: IterateOptions = {}): Iteration<Row> {
    const model = this.#model;
    const { reader } = RequestState.of(context);
    const parent = parentOf(model, options);
    const shape = new RowShape(model, options, {
      context,
      modelOf: TableConnection.modelOf,
      signal: options.signal,
    });
    const args = { orderBy: options.orderBy, filter: options.filter, where: whereOf(options) };
    const list = listRequestOf(model, context, args, parent.columns, projectionOfColumns(shape.columns));
    return iterate({ reader, list, parent, shape }, options);
  }
}

function whereOf({ where }: ResolveOptions): SQL | undefined {
  if (where === undefined || is(where, SQL)) return where;
  throw mustBe("where", "a Drizzle condition such as eq(a, b)", where);
}

/** It is checked as a request's `orderBy` is, but a fault in it is the definition's. */
function checkDefaultOrder(model: Model): void {
  try {
    orderingOf(model, [], model.defaultOrder);
  } catch (cause) {
    const why = (cause as Error).message.replace("orderBy", "defaultOrder");
    throw new Error(`Connection ${model.name}: ${why}`, { cause });
  }
}

/** It needs no client, so `drizzle.mock()` will do. */
function spellingOf(db: Queryable | undefined): Dialect {
  if (!db?._?.session) throw new Error("Pass a Drizzle database, or drizzle.mock(), with your `casing`.");
  return dialectOf(readingSessionOf(db).dialect);
}

interface PageOptions extends ResolveOptions {
  readonly columns?: readonly string[];
  readonly count?: boolean;
}

/** For REST, tRPC and other callers that have no GraphQL to ask for the parts of a page. */
async function plainPage(
  model: Model,
  context: ConnectionContext,
  args: Arguments,
  options: PageOptions,
): Promise<PlainPage<Row> & { totalCount?: number }> {
  const columns = options.columns ? columnsNamed(model, options.columns) : model.columns;
  const parent = parentOf(model, options);
  const loader = listLoaderFor(model, context, args, parent, {
    where: whereOf(options),
    projection: projectionOfColumns(columns),
  });
  const result = new ListResult(loader, parent);
  const [rows, pageInfo, totalCount] = await Promise.all([
    result.nodes() as Promise<Row[]>,
    result.pageInfo(),
    options.count ? result.totalCount() : undefined,
  ]);
  const nodes = rows.map((row) => Object.fromEntries(columns.map(({ name }) => [name, jsonOf(row[name])])));
  return options.count ? { nodes, pageInfo, totalCount } : { nodes, pageInfo };
}

function jsonOf(value: unknown): unknown {
  if (typeof value === "bigint") return String(value);
  if (types.isDate(value)) return value.toJSON();
  return Array.isArray(value) ? value.map(jsonOf) : value;
}
