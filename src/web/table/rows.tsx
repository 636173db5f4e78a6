import { Fragment, type ReactNode } from "react";
import { Link } from "react-router";
import type { Column, TableDefinition } from "./definition.js";
import type { View } from "./view.js";

export interface RowsProps<Row, Field> {
  readonly table: TableDefinition<Row, Field>;
  readonly view: View<Field>;
  /** A narrow first column, for a checkbox or a button. */
  readonly control?: { readonly header: ReactNode; readonly cell: (row: Row) => ReactNode };
  /** What to show under a row, across the table. */
  readonly below?: (row: Row) => ReactNode;
}

export function Rows<Row extends { id: string }, Field extends string>(
  props: RowsProps<Row, Field> & { readonly rows: readonly Row[]; readonly isBusy: boolean },
): ReactNode {
  const { table, view, control, below, rows, isBusy } = props;
  return (
    <table aria-label={`${table.noun}s`} aria-busy={isBusy} className={control && "with-control"}>
      <thead>
        <tr>
          {control && <th className="control">{control.header}</th>}
          {table.columns.map((column) => (
            <Header key={column.label} column={column} view={view} />
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map((row) => {
          const more = below?.(row);
          return (
            <Fragment key={row.id}>
              <tr>
                {control && <td className="control">{control.cell(row)}</td>}
                {table.columns.map(({ label, kind, cell }) => (
                  <td key={label} className={kind} data-label={label}>
                    {cell(row)}
                  </td>
                ))}
              </tr>
              {more && (
                <tr className="below">
                  <td colSpan={table.columns.length + (control ? 1 : 0)}>{more}</td>
                </tr>
              )}
            </Fragment>
          );
        })}
      </tbody>
    </table>
  );
}

interface HeaderProps<Row> {
  readonly column: Column<Row, string>;
  readonly view: View<string>;
}

function Header<Row>({ column: { label, kind, sort }, view }: HeaderProps<Row>): ReactNode {
  if (!sort) return <th className={`${kind} unsortable`}>{label}</th>;
  const [{ field, direction }] = view.paging.orderBy;
  const order = field === sort ? ({ ASC: "ascending", DESC: "descending" } as const)[direction] : undefined;
  const search = view.searchWith({
    sort: sort.toLowerCase(),
    direction: order === "ascending" ? "desc" : undefined,
  });
  return (
    <th className={kind} aria-sort={order}>
      <Link to={{ search }}>{label}</Link>
    </th>
  );
}
