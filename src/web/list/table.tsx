import { useLayoutEffect, useRef, type ReactNode } from "react";
import { Link } from "react-router";
import type { Column, ListDefinition } from "./definition.js";
import type { Run } from "./run.js";
import type { Scroll } from "./use-scroll.js";
import { sortName, type View } from "./view.js";

/** Rows drawn beyond either edge of the screen, since the browser scrolls before it tells us. */
const SPARE = 12;

export interface Identified {
  readonly id: string;
}

export interface TableProps<Row, Field> {
  readonly list: ListDefinition<Row, Field>;
  readonly view: View<Field>;
  /** A narrow first column, for a checkbox or a button. */
  readonly control?: {
    /** Gets the rows that fit the list, and a way to find those of them that nothing hides at this moment. */
    readonly header: (fitting: readonly Row[], visible: () => Row[]) => ReactNode;
    readonly cell: (row: Row) => ReactNode;
  };
}

interface Props<Row, Field> extends TableProps<Row, Field> {
  readonly run: Run<Row> | undefined;
  readonly scroll: Scroll;
  readonly isBusy: boolean;
  /** Whether the rows are of the sort or filter before. */
  readonly isOutdated: boolean;
}

export function Table<Row extends Identified, Field extends string>(props: Props<Row, Field>): ReactNode {
  const { list, view, control, run, scroll, isBusy, isOutdated } = props;
  const rowAt = (index: number): Row | undefined => run?.edges[index - run.start]?.node;
  const drawn = indexes(Math.max(scroll.from - SPARE, 0), Math.min(scroll.to + SPARE, run?.total ?? 0));
  const fitting = isOutdated ? [] : indexes(scroll.from, scroll.to).flatMap((index) => rowAt(index) ?? []);
  const visible = (): Row[] => visibleIndexes().flatMap((index) => rowAt(index) ?? []);
  // A row keeps its element, and so the focus, when its index changes. One that moved between two requests is there twice.
  const ids = drawn.map((index) => rowAt(index)?.id);

  return (
    <table
      className={`${list.noun}s`}
      aria-label={`${list.noun}s`}
      aria-rowcount={(run?.total ?? 0) + 1}
      aria-busy={isBusy}
    >
      <thead>
        <tr aria-rowindex={1}>
          {control && <td className="control">{control.header(fitting, visible)}</td>}
          {list.columns.map((column) => (
            <Header key={column.label} column={column} view={view} />
          ))}
        </tr>
      </thead>
      <tbody inert={isOutdated} style={{ height: scroll.height }}>
        {drawn.map((index, place) => {
          const row = rowAt(index);
          const top = scroll.offsetOf(index);
          if (!row) return <tr key={index} className="awaited" aria-hidden style={{ top }} />;
          return (
            <PlacedRow
              key={ids.indexOf(row.id) === place ? row.id : index}
              index={index}
              top={top}
              isInSight={index >= scroll.from && index < scroll.to}
            >
              {control && <td className="control">{control.cell(row)}</td>}
              {list.columns.map(({ label, kind, cell }) => (
                <td key={label} className={kind} data-label={label}>
                  {cell(row)}
                </td>
              ))}
            </PlacedRow>
          );
        })}
      </tbody>
    </table>
  );
}

function indexes(from: number, to: number): number[] {
  return Array.from({ length: to - from }, (_, step) => from + step);
}

/** Asks the browser, since the window's edge, the header or the page bar may cover rows that fit the list. */
function visibleIndexes(): number[] {
  return Array.from(document.querySelectorAll("tbody tr[aria-rowindex]")).flatMap((row) => {
    const { x, y, width, height } = row.getBoundingClientRect();
    const isVisible = row.contains(document.elementFromPoint(x + width / 2, y + height / 2));
    return isVisible ? Number(row.ariaRowIndex) - 2 : [];
  });
}

interface RowProps {
  readonly index: number;
  readonly top: number;
  readonly isInSight: boolean;
  readonly children: ReactNode;
}

function PlacedRow({ index, top, isInSight, children }: RowProps): ReactNode {
  const ref = useRef<HTMLTableRowElement>(null);

  // Tab visits only the rows in sight, or it would never leave the list.
  useLayoutEffect(() => {
    for (const stop of ref.current?.querySelectorAll<HTMLElement>("a, button, input") ?? []) {
      stop.tabIndex = isInSight ? 0 : -1;
    }
  });
  // A row that scrolls away with the focus leaves it to the list, so that the keys go on scrolling.
  useLayoutEffect(() => {
    const row = ref.current;
    return () => {
      if (row?.matches(":focus-within")) row.closest<HTMLElement>(".scroller")?.focus();
    };
  }, []);

  return (
    <tr ref={ref} aria-rowindex={index + 2} style={{ top }}>
      {children}
    </tr>
  );
}

interface HeaderProps<Row> {
  readonly column: Column<Row, string>;
  readonly view: View<string>;
}

function Header<Row>({ column: { label, kind, sort }, view }: HeaderProps<Row>): ReactNode {
  if (!sort) return <th className={`${kind} unsortable`}>{label}</th>;
  const { field, direction } = view.sort;
  const order = field === sort ? ({ ASC: "ascending", DESC: "descending" } as const)[direction] : undefined;
  const search = view.searchWith({
    sort: sortName(sort),
    direction: order === "ascending" ? "desc" : undefined,
  });
  return (
    <th className={kind} aria-sort={order}>
      <Link to={{ search }}>{label}</Link>
    </th>
  );
}
