// Finds the loader for a call. Calls that ask for the same thing share one, so that their keys are batched.
import type { SQL } from "drizzle-orm";
import type { ConnectionContext } from "../definition/definition.js";
import type { ChildList, KeyColumn, Model } from "../definition/model.js";
import { identityOf, parsePaging, type Arguments } from "../request/arguments.js";
import { CursorCodec, fingerprintIn } from "../request/cursor.js";
import { entriesOf } from "../request/errors.js";
import { keyOf, type Key, type Parent, type Row } from "../request/key.js";
import { cursorsOf, listRequestOf, lookupRequestOf, type ListRequest } from "../request/list-request.js";
import { projectionOf, type Projection } from "../request/projection.js";
import { isOfQuery, type Selection } from "../request/selection.js";
import { lookupStatement } from "../sql/statements.js";
import { ListLoader } from "./list-loader.js";
import { readWithPrefetch, type NestedList } from "./prefetch.js";
import { Batch, RequestState } from "./request-state.js";
import { nodeMakerOf } from "./row-maker.js";

/** What the program asks for, beside the caller's arguments. */
interface Extras {
  readonly info?: Selection;
  readonly where?: SQL;
  /** In place of what `info` selects. */
  readonly projection?: Projection;
}

export function listLoaderFor(
  model: Model,
  context: ConnectionContext,
  args: Arguments,
  parent: Parent,
  { info, where, projection }: Extras,
): ListLoader {
  const cursors = (list: ListRequest): CursorCodec => cursorsOf(list, parent.key);
  const loader = sharedListLoader(
    { model, parent: parent.columns },
    context,
    args,
    { info, where, projection },
    cursors,
  );
  // Parents share a loader, but a cursor belongs to one of them, so it is checked for each.
  if (args.after || args.before) {
    const own = cursors(loader.list);
    own.claim(args.after, "after");
    own.claim(args.before, "before");
  }
  return loader;
}

/** The loader that finds rows by the columns that `by` names. */
export function lookupFor(
  model: Model,
  context: ConnectionContext,
  by: Row,
  info: Selection | undefined,
): Lookup {
  const state = RequestState.of(context);
  const projection = projectionOf(model, info, "node");
  const lookups = state.shared<Lookup[]>(executionOf(info), model, `find ${projection.id}`, () => []);
  for (const lookup of lookups) if (lookup.goesBy(by)) return lookup;
  const columns = model.uniqueColumns(entriesOf("by", by, "{ id }").map(([name]) => name));
  const lookup = new Lookup(state, context, model, columns, projection, nestedIn(projection, context, info));
  lookups.push(lookup);
  return lookup;
}

function sharedListLoader(
  { model, parent }: ChildList,
  context: ConnectionContext,
  args: Arguments,
  { info, where, projection = projectionOf(model, info, "connection") }: Extras,
  cursors: (list: ListRequest) => CursorCodec,
): ListLoader {
  const state = RequestState.of(context);
  const identity = `list ${projection.id}${identityOf(parent, args, where)}`;
  return state.shared(executionOf(info), model, identity, () => {
    const { orderBy, filter } = args;
    const list = listRequestOf(model, context, { orderBy, filter, where }, parent, projection);
    const paging = parsePaging(list, args, () => cursors(list));
    const parts = isOfQuery(info) ? projection.parts : undefined;
    return new ListLoader(state, list, paging, parts, nestedIn(projection, context, info));
  });
}

/** The selected lists that can be read before their parents are known. */
function nestedIn(
  { lists }: Projection,
  context: ConnectionContext,
  above: Selection | undefined,
): NestedList[] {
  if (!isOfQuery(above)) return [];
  return lists.flatMap((field) => {
    try {
      const { args, info }: { args: Arguments; info: Selection } = field.call(above);
      // The best plan for a filter depends on which parent it is, so that list waits for its parent.
      if (Object.values(args.filter ?? {}).some((value) => value != null)) return [];
      // Whose cursor it is can be checked only once the parent has been found.
      const cursors = ({ ordering }: ListRequest): CursorCodec =>
        new CursorCodec("", [], ordering, fingerprintIn(args.after || args.before || ""));
      const loader = sharedListLoader(field.list, context, args, { info }, cursors);
      // A sort by another table's column waits too.
      return loader.list.ordering.some(({ column }) => column.joined) ? [] : [{ loader, parts: field.parts }];
    } catch {
      // The list's resolver will meet the same error, and report it at the right field.
      return [];
    }
  });
}

/** A query's loaders keep prefetched rows, which a later execution with the same context must not see. */
function executionOf(info: Selection | undefined): object | undefined {
  return isOfQuery(info) ? info.variableValues : undefined;
}

/** Finds nodes in scope by the same unique columns, in batches. */
class Lookup {
  readonly #batch: Batch;
  readonly #state: RequestState;
  readonly #request: ListRequest;

  constructor(
    state: RequestState,
    context: ConnectionContext,
    model: Model,
    by: readonly KeyColumn[],
    projection: Projection,
    private readonly nested: readonly NestedList[],
  ) {
    this.#batch = new Batch(state);
    this.#state = state;
    this.#request = lookupRequestOf(model, context, by, projection);
  }

  goesBy(values: Row): boolean {
    const { parent: by } = this.#request;
    let count = 0;
    for (const name in values) if (name !== by[count++]?.name) return false;
    return count === by.length;
  }

  find(values: Row): Promise<object | null> {
    const key = keyOf(this.#request.parent, values);
    return key ? this.#batch.load(this, key, this.#fetch) : Promise.resolve(null);
  }

  readonly #fetch = async (keys: readonly Key[]): Promise<(object | null)[]> => {
    const { reader } = this.#state;
    const list = this.#request;
    const statement = lookupStatement({ dialect: reader.dialect, list, parents: keys });
    try {
      const groups = await readWithPrefetch(reader, { statement, keys, nested: this.nested, rows: 1 });
      const maker = nodeMakerOf(reader.dialect, list);
      return groups.map(([tuple]) => (tuple ? maker.make(tuple) : null));
    } catch (error) {
      if (!this.#state.meansNoRow(error, list.parent)) throw error;
      return keys.length === 1 ? [null] : (await Promise.all(keys.map((key) => this.#fetch([key])))).flat();
    }
  };
}
