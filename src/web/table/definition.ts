import type { ReactNode } from "react";
import type { SortDirection } from "../generated/operations.js";

export interface Sort<Field> {
  readonly field: Field;
  readonly direction: SortDirection;
}

export interface Column<Row, Field> {
  readonly label: string;
  /** The class that sets its width and alignment. */
  readonly kind: "text" | "wide" | "code" | "short" | "long" | "figure" | "money";
  readonly sort?: Field;
  readonly cell: (row: Row) => ReactNode;
}

export interface FilterField {
  /** In the URL. */
  readonly name: string;
  readonly label: string;
  /** A kind of text, or a label for each value that can be chosen. */
  readonly input: "text" | "date" | "decimal" | Readonly<Record<string, string>>;
  /** The label for choosing nothing; "Any" without this. */
  readonly unset?: string;
  /** For a filter that only links set. */
  readonly onlyWhenSet?: boolean;
}

export interface TableDefinition<Row, Field> {
  /** What a row is, in the singular. */
  readonly noun: string;
  readonly columns: readonly Column<Row, Field>[];
  readonly filters: readonly FilterField[];
  readonly pageSize: number;
  readonly sort: Sort<Field>;
}
