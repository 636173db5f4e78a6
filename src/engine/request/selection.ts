// The parts of graphql-js that are read, so that the engine needs no GraphQL to run or to type-check.

interface Named {
  readonly name: { readonly value: string };
}

interface SelectionSet {
  readonly selections: readonly SelectionNode[];
}

export interface SelectionNode extends Partial<Named> {
  readonly kind: string;
  readonly selectionSet?: SelectionSet;
  readonly typeCondition?: Named;
  readonly directives?: readonly Named[];
}

export interface ValueNode {
  readonly kind: string;
  readonly name?: Named["name"];
  readonly values?: readonly ValueNode[];
  readonly fields?: readonly NamedValue[];
}

export interface NamedValue extends Named {
  readonly value: ValueNode;
}

export interface FieldNode extends SelectionNode {
  readonly name: Named["name"];
  readonly alias?: Named["name"];
  readonly arguments?: readonly NamedValue[];
}

/** Any type, with the members of its kind. */
export interface SchemaType {
  readonly name?: string;
  readonly ofType?: SchemaType;
  getFields?(): Readonly<Record<string, SchemaField>>;
  getInterfaces?(): readonly SchemaType[];
  parseLiteral?(node: ValueNode): unknown;
  /** In graphql 17, in place of `parseLiteral`. */
  coerceInputLiteral?(node: ValueNode): unknown;
}

/** A field, an argument or an input's field. */
export interface SchemaField {
  readonly name: string;
  readonly type: SchemaType;
  readonly defaultValue?: unknown;
  /** In graphql 17, in place of `defaultValue`. */
  readonly default?: { readonly value?: unknown; readonly literal?: ValueNode };
  readonly args?: readonly SchemaField[];
}

/** A resolver's `info`. */
export interface Selection {
  readonly fieldNodes: readonly FieldNode[];
  readonly fragments: Readonly<Record<string, SelectionNode & { readonly selectionSet: SelectionSet }>>;
}

/** The rest of a resolver's `info`, which prefetching needs. */
export interface QuerySelection extends Selection {
  readonly returnType: SchemaType;
  readonly parentType: SchemaType;
  readonly schema: { getType(name: string): SchemaType | null | undefined };
  /** One object for each execution. */
  readonly variableValues: Readonly<Record<string, unknown>>;
  readonly operation: { readonly operation: string };
}

/** Only in a query is there no write between reading a row and resolving its fields. */
export function isOfQuery(selection: Selection | undefined): selection is QuerySelection {
  return (selection as Partial<QuerySelection> | undefined)?.operation?.operation === "query";
}

type Test = (node: SelectionNode) => boolean;

/** All of them, or those of one name. Directives and type conditions are left to `holds`: a column too many does no harm. */
export function fieldsBelow({ fieldNodes, fragments }: Selection, name?: string, holds?: Test): FieldNode[] {
  const seen = new Set<SelectionSet>();
  function collect(set: SelectionSet | undefined): FieldNode[] {
    if (!set || seen.has(set)) return [];
    seen.add(set);
    return set.selections.flatMap((node) => {
      if (holds && !holds(node)) return [];
      if (node.kind === "Field")
        return name === undefined || node.name?.value === name ? [node as FieldNode] : [];
      const fragment = node.name ? fragments[node.name.value] : node;
      return fragment && (!holds || holds(fragment)) ? collect(fragment.selectionSet) : [];
    });
  }
  return fieldNodes.flatMap((field) => collect(field.selectionSet));
}

/** The fields of a connection whose values are its rows. */
export function nodesOf(connection: Selection, holds?: Test): Selection {
  const { fragments } = connection;
  const edges = { fieldNodes: fieldsBelow(connection, "edges", holds), fragments };
  const fieldNodes = [...fieldsBelow(connection, "nodes", holds), ...fieldsBelow(edges, "node", holds)];
  return { fieldNodes, fragments };
}
