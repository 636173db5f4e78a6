import { useLayoutEffect, useRef, type ReactNode } from "react";
import { Link } from "react-router";
import type { Column, Identified, ListDefinition } from "./definition.js";
import type { Run } from "./run.js";
import { TickBox, type Ticking } from "./ticks.js";
import type { Scroll } from "./use-scroll.js";
import { sortName, type View } from "./view.js";

/** Rows drawn beyond either edge of the screen, since the browser scrolls before it tells us. */
const SPARE = 12;

export interface TableProps<Row, Field> {
  readonly list: ListDefinition<Row, Field>;
  readonly view: View<Field>;
  readonly ticking?: Ticking<Row>;
  /** The id of a row to point out. */
  readonly current?: string;
}

interface Props<Row, Field> extends TableProps<Row, Field> {
  readonly run: Run<Row> | undefined;
  readonly scroll: Scroll;
  readonly isBusy: boolean;
  /** Whether the rows are of the sort or filter before. */
  readonly isOutdated: boolean;
}

export function Table<Row extends Identified, Field extends string>(props: Props<Row, Field>): ReactNode {
  const { list, view, ticking, current, run, scroll, isBusy, isOutdated } = props;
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
          {ticking && (
            <td className="control">
              <TickBox ticking={ticking} rows={fitting} visible={visible} />
            </td>
          )}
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
              isCurrent={row.id === current}
              isInSight={index >= scroll.from && index < scroll.to}
            >
              {ticking && (
                <td className="control">
                  <TickBox ticking={ticking} rows={[row]} />
                </td>
              )}
              {list.columns.map(({ label, kind, cell }) => (
                <td key={label} className={kind} data-label={label} style={{ gridArea: areaOf(label) }}>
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

/** The name by which cards.css places a column's cell. */
function areaOf(label: string): string {
  return label.toLowerCase().replace(/ .*/, "");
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
  readonly isCurrent: boolean;
  readonly isInSight: boolean;
  readonly children: ReactNode;
}

function PlacedRow({ index, top, isCurrent, isInSight, children }: RowProps): ReactNode {
  const ref = useRef<HTMLTableRowElement>(null);

  useLayoutEffect(() => {
    const row = ref.current;
    // Tab visits only the rows in sight, or it would never leave the list.
    for (const stop of row?.querySelectorAll<HTMLElement>("a, button, input") ?? []) {
      stop.tabIndex = isInSight ? 0 : -1;
    }
    if (!isInSight) leaveFocusToList(row);
  });
  useLayoutEffect(() => {
    const row = ref.current;
    return () => leaveFocusToList(row);
  }, []);

  return (
    <tr ref={ref} aria-rowindex={index + 2} aria-current={isCurrent} style={{ top }}>
      {children}
    </tr>
  );
}

/** For a row that scrolls away, so that the keys go on scrolling, and do nothing to a row that is out of sight. */
function leaveFocusToList(row: HTMLElement | null): void {
  if (row?.matches(":focus-within")) row.closest<HTMLElement>(".scroller")?.focus();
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
