// The parts of graphql-js's syntax tree that are read, so that the engine needs no GraphQL to run or to type-check.

interface SelectionSet {
  readonly selections: readonly SelectionNode[];
}

interface SelectionNode {
  readonly kind: string;
  readonly name?: { readonly value: string };
  readonly selectionSet?: SelectionSet;
}

export interface FieldNode extends SelectionNode {
  readonly name: { readonly value: string };
}

/** A resolver's `info`. */
export interface Selection {
  readonly fieldNodes: readonly FieldNode[];
  readonly fragments: Readonly<Record<string, { readonly selectionSet: SelectionSet }>>;
}

/** All of them, or those of one name. @skip, @include and type conditions are ignored: a column too many does no harm. */
export function fieldsBelow({ fieldNodes, fragments }: Selection, name?: string): FieldNode[] {
  const seen = new Set<SelectionSet>();
  function collect(set: SelectionSet | undefined): FieldNode[] {
    if (!set || seen.has(set)) return [];
    seen.add(set);
    return set.selections.flatMap((node) => {
      if (node.kind === "Field")
        return name === undefined || node.name?.value === name ? [node as FieldNode] : [];
      return collect((node.name ? fragments[node.name.value] : node)?.selectionSet);
    });
  }
  return fieldNodes.flatMap((field) => collect(field.selectionSet));
}

/** The fields that are selected of a connection's rows. */
export function nodeFields(connection: Selection): FieldNode[] {
  const below = (fieldNodes: readonly FieldNode[], name?: string): FieldNode[] =>
    fieldsBelow({ fieldNodes, fragments: connection.fragments }, name);
  return below([...fieldsBelow(connection, "nodes"), ...below(fieldsBelow(connection, "edges"), "node")]);
}
