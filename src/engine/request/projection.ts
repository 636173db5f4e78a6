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
  return { id: namesOf(columns).join(), columns, references: [], lists: [] };
}

function project(model: Model, selection: Selection, shape: Shape): Projection {
  const fields = fieldsBelow(shape === "node" ? selection : nodesOf(selection));
  const columns = columnsRead(model, fields);
  const references = [...model.references].flatMap(([field, reference], place) => {
    const fieldNodes = fields.filter(({ name }) => name.value === field);
    if (fieldNodes.length === 0) return [];
    const theirs = columnsRead(reference.to, fieldsBelow({ fieldNodes, fragments: selection.fragments }));
    const joined = theirs.map((column, index) => ({
      ...column,
      name: `${place}.${index}`,
      joined: reference,
    }));
    return [{ ...reference, field, columns: theirs, joined }];
  });
  const names = (some: readonly Column[]): string => namesOf(some).join();
  const id = [names(columns), ...references.map((one) => `${one.field}(${names(one.columns)})`)].join(" ");
  if (!isOfQuery(selection)) return { id, columns, references, lists: [] };
  const parts = shape === "connection" ? partsOf(selection) : undefined;
  return { id, columns, references, lists: listFieldsOf(selection, shape, model), parts };
}

function columnsRead(
  { columns, key, columnsFor, references, lists }: Model,
  fields: readonly FieldNode[],
): readonly Column[] {
  if (!columnsFor) return columns;
  const needed = new Set(namesOf(key));
  for (const { value: field } of fields.map(({ name }) => name)) {
    const declared = references.get(field)?.by ?? columnsFor.get(field);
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

export function columnsNamed({ columns }: Model, names: readonly string[]): Column[] {
  return itemsOf("columns", names).map((wanted, index) => {
    const found = columns.find(({ name }) => name === wanted);
    if (found) return found;
    throw mustBe(`columns[${index}]`, "the name of a column", wanted);
  });
}
