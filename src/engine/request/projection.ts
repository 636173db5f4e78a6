import type { FieldNode } from "graphql";
import { entryOf, memoized } from "../definition/cache.js";
import { namesOf, type Column, type Model, type Reference } from "../definition/model.js";
import { itemsOf, mustBe } from "./errors.js";
import {
  fieldsBelow,
  isOfQuery,
  listFieldsOf,
  nodesOf,
  partsOf,
  type ListField,
  type ListParts,
  type QuerySelection,
  type Selection,
} from "./selection.js";

/** What a field selects of a table's rows. */
export interface Projection {
  /** Equal for equal columns and references. */
  readonly id: string;
  readonly columns: readonly Column[];
  readonly references: readonly SelectedReference[];
  readonly lists: readonly ListField[];
  /** Of the field itself, if it is a connection. */
  readonly parts?: ListParts;
}

export interface SelectedReference extends Reference {
  readonly field: string;
  /** Of the referenced row. */
  readonly columns: readonly Column[];
  /** The same, under names that no other column of the statement has. */
  readonly joined: readonly Column[];
}

type Shape = "node" | "connection";

const known = memoized<Model, WeakMap<readonly FieldNode[], Projection>>(() => new WeakMap());

/** For a field whose value is a node, or a connection of nodes. Worked out once for each place in a document. */
export function projectionOf(model: Model, selection: Selection | undefined, shape: Shape): Projection {
  if (!selection) return { id: "*", columns: model.columns, references: [], lists: [] };
  return entryOf(known(model), selection.fieldNodes, () => project(model, selection, shape));
}

/** For a caller that names the columns itself. */
export function projectionOfColumns(columns: readonly Column[]): Projection {
  return { id: `columns ${namesOf(columns).join()}`, columns, references: [], lists: [] };
}

function project(model: Model, selection: Selection, shape: Shape): Projection {
  const fields = fieldsBelow(shape === "node" ? selection : nodesOf(selection));
  const columns = columnsRead(model, fields, selection);
  const references = [...model.references].flatMap(([field, reference], place) => {
    const fieldNodes = fields.filter(({ name }) => name.value === field);
    if (fieldNodes.length === 0) return [];
    const theirs = columnsRead(
      reference.to,
      fieldsBelow({ fieldNodes, fragments: selection.fragments }),
      selection,
    );
    const joined = theirs.map((column, index) => ({
      ...column,
      name: `${place}.${index}`,
      joined: reference,
    }));
    return [{ ...reference, field, columns: theirs, joined }];
  });
  // By their places, as the id is part of the keys that each request looks up.
  const places = (of: Model, some: readonly Column[]): string =>
    some.map((one) => of.columns.indexOf(one)).join();
  const id = [
    places(model, columns),
    ...references.map((one) => `${one.field}(${places(one.to, one.columns)})`),
  ].join(" ");
  if (!isOfQuery(selection)) return { id, columns, references, lists: [] };
  const parts = shape === "connection" ? partsOf(selection) : undefined;
  return { id, columns, references, lists: listFieldsOf(selection, shape, model), parts };
}

function columnsRead(model: Model, fields: readonly FieldNode[], selection: Selection): readonly Column[] {
  const { columns, key, columnsFor, references, lists } = model;
  if (!columnsFor) return columns;
  const needed = new Set(namesOf(key));
  for (const { value: field } of fields.map(({ name }) => name)) {
    const declared =
      references.get(field)?.by ?? columnsFor.get(field) ?? columnsInSchema(model, field, selection);
    const parentKey =
      lists
        .get(field)?.()
        .parent.map(({ refersTo }) => refersTo) ?? [];
    const read = [...namesOf(declared ?? columns.filter(({ name }) => name === field)), ...parentKey];
    if (!declared && read.length === 0 && field !== "__typename") return columns;
    for (const name of read) needed.add(name);
  }
  return columns.filter(({ name }) => needed.has(name));
}

/** A field that is added to a type whose definition is another's says what it reads in `extensions.columns`. */
function columnsInSchema(
  model: Model,
  field: string,
  { schema }: Partial<QuerySelection>,
): Column[] | undefined {
  const type = schema?.getType(model.name);
  const names: unknown =
    type && "getFields" in type ? type.getFields()[field]?.extensions.columns : undefined;
  if (!Array.isArray(names)) return undefined;
  return names.map((wanted) => {
    const found = model.columns.find(({ name }) => name === wanted);
    if (found) return found;
    throw new Error(
      `The extensions.columns of ${model.name}.${field} must be among: ${namesOf(model.columns).join(", ")}.`,
    );
  });
}

export function columnsNamed({ columns }: Model, names: readonly string[]): Column[] {
  return itemsOf("columns", names).map((wanted, index) => {
    const found = columns.find(({ name }) => name === wanted);
    if (found) return found;
    throw mustBe(`columns[${index}]`, "the name of a column", wanted);
  });
}
