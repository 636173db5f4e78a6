import { namesOf, type Column, type Model, type Reference } from "../definition/model.js";
import { fieldsBelow, nodeFields, type FieldNode, type Selection } from "./selection.js";

/** The columns to fetch. Equal sets have equal ids. */
export interface Projection {
  readonly id: string;
  readonly columns: readonly Column[];
  readonly references: readonly SelectedReference[];
}

export interface SelectedReference extends Reference {
  readonly field: string;
  /** Of the referenced row. */
  readonly columns: readonly Column[];
}

/** Works out which columns a query's fields read, once for each place in a document. */
export class Projections {
  readonly #model: Model;
  readonly #all: Projection;
  readonly #known = new WeakMap<readonly FieldNode[], Projection>();

  constructor(model: Model) {
    this.#model = model;
    this.#all = { id: "*", columns: model.columns, references: [] };
  }

  /** For a field whose value is a node, or a connection of nodes. */
  of(selection: Selection | undefined, shape: "node" | "connection"): Projection {
    if (!selection) return this.#all;
    let projection = this.#known.get(selection.fieldNodes);
    if (!projection) this.#known.set(selection.fieldNodes, (projection = this.#project(selection, shape)));
    return projection;
  }

  #project(selection: Selection, shape: "node" | "connection"): Projection {
    const fields = shape === "node" ? fieldsBelow(selection) : nodeFields(selection);
    const columns = columnsRead(this.#model, fields);
    const references = [...this.#model.references].flatMap(([field, { to, by }]) => {
      const fieldNodes = fields.filter(({ name }) => name.value === field);
      const inner = fieldsBelow({ fieldNodes, fragments: selection.fragments });
      return fieldNodes.length > 0 ? [{ field, to, by, columns: columnsRead(to, inner) }] : [];
    });
    const names = (some: readonly Column[]): string => namesOf(some).join();
    const id = [names(columns), ...references.map((one) => `${one.field}(${names(one.columns)})`)].join(" ");
    return { id, columns, references };
  }
}

function columnsRead(
  { columns, key, columnsFor, references }: Model,
  fields: readonly FieldNode[],
): readonly Column[] {
  if (!columnsFor) return columns;
  const needed = new Set(namesOf(key));
  for (const { value: field } of fields.map(({ name }) => name)) {
    const declared = references.get(field)?.by ?? columnsFor.get(field);
    const read = declared ?? columns.filter(({ name }) => name === field);
    if (!declared && read.length === 0 && field !== "__typename") return columns;
    for (const { name } of read) needed.add(name);
  }
  return columns.filter(({ name }) => needed.has(name));
}
