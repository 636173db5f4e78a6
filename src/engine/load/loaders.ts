// Finds the loader for a call. Calls that ask for the same thing share one, so that their keys are batched.
import type { ConnectionContext } from "../definition/definition.js";
import type { ChildList, Model } from "../definition/model.js";
import { CursorCodec, fingerprintIn } from "../request/cursor.js";
import { entriesOf } from "../request/errors.js";
import { identityOf, type Arguments } from "../request/identity.js";
import type { Row } from "../request/key.js";
import { cursorsOf, listRequestOf, type ListRequest } from "../request/list-request.js";
import { parsePaging } from "../request/paging.js";
import type { Parent } from "../request/parent.js";
import { projectionOf, type Projection } from "../request/projection.js";
import { isOfQuery, type Selection } from "../request/selection.js";
import { ListLoader } from "./list-loader.js";
import { Lookup } from "./lookup.js";
import { nestedLists, type NestedList } from "./prefetch.js";
import { RequestState } from "./request-state.js";

export function listLoaderFor(
  model: Model,
  context: ConnectionContext,
  args: Arguments,
  parent: Parent,
  info: Selection | undefined,
  projection?: Projection,
): ListLoader {
  const cursors = (list: ListRequest): CursorCodec => cursorsOf(list, parent.key);
  const loader = sharedListLoader(
    { model, parent: parent.columns },
    context,
    args,
    info,
    cursors,
    projection,
  );
  // Parents share a loader, but a cursor belongs to one of them, so it is checked for each.
  if (args.after || args.before) parsePaging(model, args, () => cursors(loader.list));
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
  const lookups = state.shared<Lookup[]>(executionOf(info), model, `find ${projection.id}`, Array);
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
  info: Selection | undefined,
  cursors: (list: ListRequest) => CursorCodec,
  projection = projectionOf(model, info, "connection"),
): ListLoader {
  const state = RequestState.of(context);
  return state.shared(executionOf(info), model, `list ${projection.id}${identityOf(parent, args)}`, () => {
    const list = listRequestOf(model, context, args, parent, projection);
    const paging = parsePaging(model, args, () => cursors(list));
    const parts = isOfQuery(info) ? projection.parts : undefined;
    return new ListLoader(state, list, paging, parts, nestedIn(projection, context, info));
  });
}

function nestedIn(
  { lists }: Projection,
  context: ConnectionContext,
  info: Selection | undefined,
): NestedList[] {
  if (lists.length === 0 || !isOfQuery(info)) return [];
  return nestedLists(lists, info, (list, args, below) => {
    // Whose cursor it is can be checked only once the parent has been found.
    const cursors = ({ ordering }: ListRequest): CursorCodec =>
      new CursorCodec("", [], ordering, fingerprintIn(args.after || args.before || ""));
    return sharedListLoader(list, context, args, below, cursors);
  });
}

/** A query's loaders keep prefetched rows, which a later execution with the same context must not see. */
function executionOf(info: Selection | undefined): object | undefined {
  return isOfQuery(info) ? info.variableValues : undefined;
}
