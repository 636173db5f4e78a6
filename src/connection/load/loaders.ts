// Finds the loader for a request: the one that its siblings use, or the one that was filled ahead of it.
import type { ConnectionContext } from "../definition/definition.js";
import type { Model, ParentColumn } from "../definition/model.js";
import { CursorCodec, fingerprintIn } from "../request/cursor.js";
import { argumentsOf } from "../request/field-arguments.js";
import { identityOf, type Arguments } from "../request/identity.js";
import type { ListField } from "../request/list-fields.js";
import { cursorsOf, listRequestOf, type ListRequest } from "../request/list-request.js";
import { parsePaging } from "../request/paging.js";
import type { Parent } from "../request/parent.js";
import { projectionOf, type Projection } from "../request/projection.js";
import { isOfQuery, type QuerySelection, type Selection } from "../request/selection.js";
import { habitOf, noteCall } from "./habits.js";
import { ListLoader } from "./list-loader.js";
import type { Follower } from "./look-ahead.js";
import { RequestState } from "./request-state.js";

interface Wish {
  readonly model: Model;
  readonly context: ConnectionContext;
  readonly args: Arguments;
  readonly parent: readonly ParentColumn[];
  readonly info: Selection | undefined;
  readonly cursors: (list: ListRequest) => CursorCodec;
  readonly onNew?: () => void;
}

export function loaderFor(
  model: Model,
  context: ConnectionContext,
  args: Arguments,
  parent: Parent,
  info: Selection | undefined,
): ListLoader {
  const query = isOfQuery(info) ? info : undefined;
  let isNew = false;
  const cursors = (list: ListRequest): CursorCodec => cursorsOf(list, parent.key);
  const onNew = (): boolean => (isNew = true);
  const loader = sharedLoader({ model, context, args, parent: parent.columns, info, cursors, onNew });
  // Parents share a loader, but a cursor belongs to one of them.
  if (!isNew && (args.after || args.before)) parsePaging(args, () => cursors(loader.list));
  loader.ahead.keepFor(query?.variableValues);
  if (!query || parent.key.length === 0) return loader;
  if (isNew) observe(query, model, args, parent.columns);
  else if (loader.ahead.missed(query.fieldNodes[0], parent.key)) noteCall(query.parentType, nameOf(query));
  return loader;
}

/** The lists that the resolvers of a projection's nodes are expected to ask for. */
export function followersOf(
  context: ConnectionContext,
  { lists }: Projection,
  info: Selection | undefined,
): Follower[] {
  // A failure would end a transaction, and leave no way to find out whose it was.
  if (lists.length === 0 || !isOfQuery(info) || RequestState.of(context).reader.session.inTransaction)
    return [];
  return lists.flatMap((list) => {
    try {
      return followerOf(context, list, info) ?? [];
    } catch {
      // The resolver will meet the same error, and report it in its place.
      return [];
    }
  });
}

function followerOf(
  context: ConnectionContext,
  list: ListField,
  above: QuerySelection,
): Follower | undefined {
  const { parentType, field, fieldNodes } = list;
  const habit = habitOf(parentType, field.name);
  if (!habit) return undefined;
  const { fragments, schema, operation, variableValues } = above;
  const args: Arguments = argumentsOf(field.args ?? [], fieldNodes[0]?.arguments, variableValues);
  if (isFiltered(args)) return undefined;
  const info = {
    fieldNodes,
    fragments,
    returnType: field.type,
    parentType,
    schema,
    operation,
    variableValues,
  };
  // Whose cursor it is can be checked only once the parent has been found.
  const cursors = ({ ordering }: ListRequest): CursorCodec =>
    new CursorCodec("", [], ordering, fingerprintIn(args.after || args.before || ""));
  const loader = sharedLoader({ model: habit.model, context, args, parent: habit.parent, info, cursors });
  if (loader.list.ordering.some(({ column }) => column.joined)) return undefined;
  return { loader, parts: list, execution: variableValues, site: fieldNodes[0] };
}

function sharedLoader({ model, context, args, parent, info, cursors, onNew }: Wish): ListLoader {
  const state = RequestState.of(context);
  const projection = projectionOf(model, info, "connection");
  return state.shared(model, projection.id + identityOf(parent, args), () => {
    const list = listRequestOf(model, context, args, parent, projection);
    const paging = parsePaging(args, () => cursors(list));
    onNew?.();
    return new ListLoader(state, list, paging, projection.parts, followersOf(context, projection, info));
  });
}

function observe(info: QuerySelection, model: Model, args: Arguments, parent: readonly ParentColumn[]): void {
  const name = nameOf(info);
  const declared = info.parentType.getFields?.()[name]?.args ?? [];
  const expected = argumentsOf(declared, info.fieldNodes[0]?.arguments, info.variableValues);
  if (isFiltered(expected)) return;
  const isAsExpected = identityOf(parent, expected) === identityOf(parent, args);
  noteCall(info.parentType, name, isAsExpected ? { model, parent } : undefined);
}

/** The plan for a filter depends on which parent it is, so the parent must be known first. */
function isFiltered({ filter }: Arguments): boolean {
  return !!filter && Object.values(filter).some((value) => value != null);
}

function nameOf({ fieldNodes }: Selection): string {
  return fieldNodes[0]?.name.value ?? "";
}
