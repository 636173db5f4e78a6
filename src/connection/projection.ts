import { Kind, type FieldNode, type GraphQLResolveInfo, type SelectionSetNode } from "graphql";
import type { Column, Model, Reference } from "./model.js";

export type Selection = Pick<GraphQLResolveInfo, "fieldNodes" | "fragments">;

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
    const fields = nodeFields(selection, shape);
    const columns = columnsRead(this.#model, fields);
    const references = [...this.#model.references].flatMap(([field, { to, by }]) => {
      const fieldNodes = fields.filter(({ name }) => name.value === field);
      const inner = nodeFields({ fieldNodes, fragments: selection.fragments }, "node");
      return fieldNodes.length > 0 ? [{ field, to, by, columns: columnsRead(to, inner) }] : [];
    });
    const names = (some: readonly Column[]): string => some.map(({ name }) => name).join();
    const id = [names(columns), ...references.map((one) => `${one.field}(${names(one.columns)})`)].join(" ");
    return { id, columns, references };
  }
}

function columnsRead(
  { columns, key, columnsFor, references }: Model,
  fields: readonly FieldNode[],
): readonly Column[] {
  if (!columnsFor) return columns;
  const needed = new Set(key.map(({ name }) => name));
  for (const { value: field } of fields.map(({ name }) => name)) {
    const declared = references.get(field)?.by ?? columnsFor.get(field);
    const read = declared ?? columns.filter(({ name }) => name === field);
    if (!declared && read.length === 0 && field !== "__typename") return columns;
    for (const { name } of read) needed.add(name);
  }
  return columns.filter(({ name }) => needed.has(name));
}

/** @skip, @include and type conditions are ignored: a column too many does no harm. */
function nodeFields({ fieldNodes, fragments }: Selection, shape: "node" | "connection"): FieldNode[] {
  function below(parents: readonly FieldNode[], name?: string): FieldNode[] {
    const seen = new Set<SelectionSetNode>();
    const collect = (set: SelectionSetNode | undefined): FieldNode[] => {
      if (!set || seen.has(set)) return [];
      seen.add(set);
      return set.selections.flatMap((node) => {
        if (node.kind === Kind.FIELD) return name === undefined || node.name.value === name ? [node] : [];
        return collect(
          (node.kind === Kind.INLINE_FRAGMENT ? node : fragments[node.name.value])?.selectionSet,
        );
      });
    };
    return parents.flatMap((parent) => collect(parent.selectionSet));
  }

  if (shape === "node") return below(fieldNodes);
  return below([...below(fieldNodes, "nodes"), ...below(below(fieldNodes, "edges"), "node")]);
}
