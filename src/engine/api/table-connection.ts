import { isSQLWrapper, type SQL } from "drizzle-orm";
import { buildModel } from "../definition/build-model.js";
import type {
  AnyFilter,
  ConnectionContext,
  LooseDefinition,
  MarksCheck,
  Queryable,
} from "../definition/definition.js";
import { readingSessionOf } from "../definition/drizzle-internals.js";
import type { KeyColumn, Model } from "../definition/model.js";
import { dialectOf } from "../drivers/dialect.js";
import { includedList } from "../iteration/include.js";
import { iterate, type Iteration, type IterationOptions } from "../iteration/iteration.js";
import type { Edge } from "../load/connection-result.js";
import { ListResult } from "../load/list-result.js";
import { listLoaderFor, lookupFor } from "../load/loaders.js";
import { RequestState } from "../load/request-state.js";
import { checkArguments } from "../request/check-arguments.js";
import { entriesOf, mustBe } from "../request/errors.js";
import { parseFilter } from "../request/filter.js";
import { keyOf, type Row } from "../request/key.js";
import { cursorsOf, listRequestOf, type ListArguments } from "../request/list-request.js";
import { orderingOf } from "../request/ordering.js";
import type { PagingArguments } from "../request/paging.js";
import { parentOf, type ParentOptions } from "../request/parent.js";
import type { Selection } from "../request/selection.js";
import { allOf, filterCondition, scopeCondition } from "../sql/conditions.js";
import { checkMarks, repairMarks } from "../counts/marks/check.js";
import { layoutOf, type Layout } from "../counts/marks/layout.js";
import { removalSql, setupSql, type SetupOptions } from "../counts/marks/setup.js";
import { matchingCondition } from "../sql/matching.js";
import type { Dialect } from "../sql/statement.js";
import { plainPage, type PageOptions } from "./plain-page.js";

interface Options extends ParentOptions {
  readonly info?: Selection;
}

interface IterateOptions extends IterationOptions, ListArguments, ParentOptions {
  readonly include?: Readonly<Record<string, object>>;
}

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
    options: Options = {},
  ): ListResult {
    if (typeof args !== "object" || !args) throw mustBe("args", "an object such as { first: 10 }", args);
    const parent = parentOf(this.#model, options);
    return new this.#Result(listLoaderFor(this.#model, context, args, parent, options.info), parent);
  }

  async page(context: ConnectionContext, args: unknown = {}, options: PageOptions = {}): Promise<object> {
    return plainPage(this.#model, context, checkArguments(this.#model, args), options);
  }

  /** Bound, so that it can be handed to a framework as a validator. */
  readonly parseArgs = (given: unknown = {}): object => checkArguments(this.#model, given);

  find(context: ConnectionContext, by: Row, { info }: Options = {}): Promise<object | null> {
    return lookupFor(this.#model, context, by, info).find(by);
  }

  edge(node: Row, options: Options = {}): Edge<object> {
    const model = this.#model;
    const parent = parentOf(model, options);
    const ordering = orderingOf(model, parent.columns);
    const values = ordering.map(({ column }) => {
      if (column.joined || column.expression)
        throw new Error(`Connection ${model.name}: edge needs a defaultOrder of the node's own columns.`);
      if (column.nullable && node?.[column.name] === null) return null;
      const [value] = (node && keyOf([column as KeyColumn], node)) ?? [];
      if (value !== undefined) return value;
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

  where(context: ConnectionContext, filter?: object | null): SQL | undefined {
    const model = this.#model;
    return allOf(scopeCondition(model, context), filterCondition(parseFilter(model, context, filter)));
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
    const list = listRequestOf(model, context, options, parent.columns);
    const children = entriesOf("include", options.include ?? {}, "{ details: connection }").map(
      ([property, child]) =>
        [property, includedList(model, TableConnection.modelOf(child), context)] as const,
    );
    return iterate({ reader, list, parent, children }, options);
  }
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
