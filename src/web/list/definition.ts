import type { ReactNode } from "react";
import type { FieldDefinition } from "../form/definition.js";
import type { NullsOrder, SortDirection } from "../generated/operations.js";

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

export interface FilterField extends FieldDefinition {
  /** For a filter that only links set. */
  readonly onlyWhenSet?: boolean;
}

export interface ListDefinition<Row, Field> {
  /** What a row is, in the singular. */
  readonly noun: string;
  readonly columns: readonly Column<Row, Field>[];
  /** What the search box looks in. */
  readonly searches: string;
  readonly filters: readonly FilterField[];
  readonly pageSize: number;
  readonly sort: Sort<Field>;
}
