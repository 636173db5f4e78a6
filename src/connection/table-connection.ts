import { sql, type SQL } from "drizzle-orm";
import { parsePaging, type PagingArguments } from "./arguments.js";
import { Batch } from "./batch.js";
import { allOf, filterCondition, scopeCondition } from "./conditions.js";
import type { ListArguments } from "./connection.js";
import { CursorCodec } from "./cursor.js";
import type { ConnectionContext, CustomFilter } from "./definition.js";
import { inputTypes, type InputTypes } from "./graphql/argument-types.js";
import {
  outputTypes,
  type ConnectionResult,
  type Edge,
  type OutputTypes,
} from "./graphql/connection-type.js";
import { iterate, type Iteration, type IterationOptions } from "./iteration/iteration.js";
import { cursorsOf, keyOf, parentKey, resolveList, type List, type Row } from "./list.js";
import { Lookup } from "./lookup.js";
import { buildModel, without, type LooseDefinition, type Model } from "./model.js";
import { preloaderOf } from "./preloader.js";
import { Projections, type Selection } from "./projection.js";
import { RequestCache } from "./request-cache.js";
import { resolveOrdering } from "./sort.js";
import { View, type Request } from "./view.js";

type Arguments = PagingArguments & ListArguments<string, object>;

interface Options {
  readonly parent?: Row;
  readonly info?: Selection;
}

interface IterateOptions extends IterationOptions, ListArguments<string, object> {
  readonly parent?: Row;
  readonly include?: Readonly<Record<string, TableConnection>>;
}

/** The implementation of `Connection`, which documents it. */
export class TableConnection {
  readonly Connection: OutputTypes["Connection"];
  readonly Edge: OutputTypes["Edge"];
  readonly Args: InputTypes["Args"];
  readonly #Filter: InputTypes["Filter"];
  readonly #model: Model;
  readonly #projections: Projections;
  readonly #requests = new RequestCache<Request>();
  readonly #lookups = new RequestCache<Lookup[]>();

  constructor(definition: LooseDefinition) {
    const model = buildModel(definition, (other) => (other as TableConnection).#model);
    ({ Connection: this.Connection, Edge: this.Edge } = outputTypes(model));
    ({ Args: this.Args, Filter: this.#Filter } = inputTypes(model));
    this.#model = model;
    this.#projections = new Projections(model);
  }

  resolve(context: ConnectionContext, args: Arguments, options: Options = {}): ConnectionResult<object> {
    const { parent, info } = options;
    const key = parentKey(this.#model, options);
    const { id, columns, references } = this.#projections.of(info, "connection");
    // A cursor belongs to one parent, so a request that has one is not shared.
    const owner = args.after || args.before ? key : key.length;
    const identity = id + JSON.stringify([owner, args], args.filter ? bigintAsText : undefined);
    const request = this.#requests.get(context, identity, () => {
      const list = resolveList(this.#model, context, {
        orderBy: args.orderBy,
        filter: args.filter,
        nested: key.length > 0,
        columns,
      });
      const paging = parsePaging(args, () => cursorsOf(list, key));
      return { list, paging, batch: new Batch(), preloader: preloaderOf(references, context), context };
    });
    return new this.Connection(new View(request, parent, key));
  }

  find(context: ConnectionContext, by: Row, { info }: Options = {}): Promise<object | null> {
    const { id, columns } = this.#projections.of(info, "node");
    const lookups = this.#lookups.get(context, id, Array);
    for (const lookup of lookups) if (lookup.goesBy(by)) return lookup.find(by);
    const lookup = new Lookup(this.#model, context, Object.keys(by), columns);
    lookups.push(lookup);
    return lookup.find(by);
  }

  edge(node: Row, options: Options = {}): Edge<object> {
    const model = this.#model;
    const parent = parentKey(model, options);
    const key = parent.length > 0 ? without(model.key, model.parent) : model.key;
    const values = keyOf(key, node);
    if (!values) throw new Error(`Connection ${model.name}: the node lacks its key.`);
    const cursors = new CursorCodec(model.name, parent, resolveOrdering(model, key, []));
    return { node, cursor: cursors.encode(values) };
  }

  matching(link: SQL, description?: string): CustomFilter<object, ConnectionContext> {
    const model = this.#model;
    return {
      type: () => this.#Filter,
      description,
      // EXISTS, where a join would repeat a row for each match.
      where(filter, context) {
        const condition = allOf(
          link,
          scopeCondition(model, context),
          filterCondition(model, context, filter),
        );
        return sql`exists (select from ${model.table} where ${condition})`;
      },
    };
  }

  iterate(context: ConnectionContext, options: IterateOptions = {}): Iteration<Row> {
    const key = parentKey(this.#model, options);
    const list = resolveList(this.#model, context, { ...options, nested: key.length > 0 });
    const children = Object.entries(options.include ?? {}).map(
      ([property, child]) => [property, child.#listUnder(this.#model, context)] as const,
    );
    return iterate({ list, parent: options.parent, key, children }, options);
  }

  #listUnder(owner: Model, context: ConnectionContext): List {
    const model = this.#model;
    const types = (columns: Model["key"]): string => columns.map(({ type }) => type.sql).join();
    if (types(model.parent) === types(owner.key)) return resolveList(model, context, { nested: true });
    throw new Error(`Connection ${owner.name} cannot include ${model.name}, whose parent is not its key.`);
  }
}

function bigintAsText(_key: string, value: unknown): unknown {
  return typeof value === "bigint" ? String(value) : value;
}
