import type { ReactNode } from "react";
import type { FieldDefinition } from "../form/definition.js";
import type { NullsOrder, SortDirection, StringFilter } from "../generated/operations.js";

export interface Sort<Field> {
  readonly field: Field;
  readonly direction: SortDirection;
  readonly nulls?: NullsOrder;
}

export interface Column<Row, Field> {
  readonly label: string;
  /** The class that sets its width and alignment. An "extra" one is left out where room is short. */
  readonly kind: "extra" | "text" | "wide" | "code" | "short" | "long" | "figure" | "money";
  readonly sort?: Field;
  /** Rows with no value sort last, in either direction. */
  readonly isOptional?: boolean;
  readonly cell: (row: Row) => ReactNode;
}

/** The first filter of every list. */
export const SEARCH: FieldDefinition = { name: "search", label: "Search", input: "search" };

export interface ListDefinition<Row, Field> {
  /** What a row is, in the singular. */
  readonly noun: string;
  readonly columns: readonly Column<Row, Field>[];
  /** What the search box looks in. */
  readonly searches: string;
  readonly filters: readonly FieldDefinition[];
  readonly pageSize: number;
  readonly sort: Sort<Field>;
}

export interface Identified {
  readonly id: string;
}

export function containing(text: string | undefined): StringFilter | undefined {
  return text === undefined ? undefined : { contains: text };
}

export function exactly(text: string | undefined): StringFilter | undefined {
  return text === undefined ? undefined : { eq: text };
}

/** Undefined if no condition is given. An empty filter on a relation would drop the rows that have none. */
export function ifAny<Conditions extends object>(conditions: Conditions): Conditions | undefined {
  return Object.values(conditions).some((value) => value !== undefined) ? conditions : undefined;
}

export function oneOf<Value extends string>(
  labels: Record<Value, string>,
  chosen: string | undefined,
): Value[] | undefined {
  return chosen !== undefined && Object.hasOwn(labels, chosen) ? [chosen as Value] : undefined;
}
