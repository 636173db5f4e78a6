import { Kind, type FieldNode, type GraphQLResolveInfo, type SelectionSetNode } from "graphql";
import type { Column, Model } from "./model.js";

export type Selection = Pick<GraphQLResolveInfo, "fieldNodes" | "fragments">;

/** The columns to fetch. Equal sets have equal ids. */
export interface Projection {
  readonly id: string;
  readonly columns: readonly Column[];
}

/** Works out which columns a query's fields read, once for each place in a document. */
export class Projections {
  readonly #model: Model;
  readonly #all: Projection;
  readonly #known = new WeakMap<readonly FieldNode[], Projection>();

  constructor(model: Model) {
    this.#model = model;
    this.#all = { id: "*", columns: model.columns };
  }

  /** For a field whose value is a node, or a connection of nodes. */
  of(selection: Selection | undefined, shape: "node" | "connection"): Projection {
    if (!selection || !this.#model.columnsFor) return this.#all;
    let projection = this.#known.get(selection.fieldNodes);
    if (!projection)
      this.#known.set(selection.fieldNodes, (projection = this.#project(nodeFields(selection, shape))));
    return projection;
  }

  #project(fields: readonly FieldNode[]): Projection {
    const { columns, key, columnsFor } = this.#model;
    const needed = new Set(key.map(({ name }) => name));
    for (const { value: field } of fields.map(({ name }) => name)) {
      const read = columnsFor?.get(field) ?? columns.filter(({ name }) => name === field);
      if (read.length === 0 && !columnsFor?.has(field) && field !== "__typename") return this.#all;
      for (const { name } of read) needed.add(name);
    }
    const wanted = columns.filter(({ name }) => needed.has(name));
    return { id: wanted.map(({ name }) => name).join(), columns: wanted };
  }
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
