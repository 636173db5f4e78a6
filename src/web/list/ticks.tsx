// Ticking rows, and acting on them. A tick lasts through other searches and pages, but only as long as its row fits.
import type { ReactiveVar } from "@apollo/client";
import { useApolloClient, useReactiveVar } from "@apollo/client/react";
import { useEffect, type ReactNode } from "react";
import { useLive } from "../api/read.js";
import { ShownAs } from "../form/use-save.js";
import { Action } from "../ui/dialog.js";
import { count } from "../ui/format.js";
import { announce } from "../ui/notices.js";
import type { Identified } from "./definition.js";
import { readPage, type Paged, type Source } from "./use-loading.js";

/** As many as one request can read. */
const MOST_TICKS = 1000;

export interface Ticking<Row> {
  readonly ticked: ReactiveVar<readonly Row[]>;
  /** What is done to the rows, such as "Ship". */
  readonly verb: string;
  readonly allows: (row: Row) => boolean;
  readonly nameOf: (row: Row) => string;
  /** Finds those of these rows that `allows` still allows. */
  readonly filterOf: (rows: readonly Row[]) => object;
  readonly form: (ticks: Ticks<Row>) => ReactNode;
}

export interface Ticks<Row> {
  readonly rows: readonly Row[];
  /** Reads the ticked rows again, and gives those that stay ticked. */
  readonly reread: () => Promise<readonly Row[]>;
  /** Unticks `rows`. */
  readonly untick: () => void;
}

interface BoxProps<Row> {
  readonly ticking: Ticking<Row>;
  readonly rows: readonly Row[];
  /** For the header's box: those of `rows` that nothing hides at this moment. */
  readonly visible?: () => readonly Row[];
}

export function TickBox<Row extends Identified>({ ticking, rows, visible }: BoxProps<Row>): ReactNode {
  const ticked = useReactiveVar(ticking.ticked);
  const tickable = rows.filter(ticking.allows);
  if (!tickable[0]) return null;

  function toggle(): void {
    const targets = visible?.().filter(ticking.allows) ?? tickable;
    const missing = without(targets, ticked);
    ticking.ticked(missing[0] ? [...ticked, ...missing].slice(0, MOST_TICKS) : without(ticked, targets));
  }

  return (
    <>
      <input
        type="checkbox"
        aria-label={`Select ${visible ? "all in sight" : ticking.nameOf(tickable[0])}`}
        checked={without(tickable, ticked).length === 0}
        onChange={toggle}
      />
      {!visible && ticked.at(-1)?.id === tickable[0].id && (
        <button type="button" className="skip" onClick={() => focusOn(".ticks > .primary")}>
          Skip to {ticking.verb}
        </button>
      )}
    </>
  );
}

interface BarProps<Row, Data, Variables extends Paged> {
  readonly ticking: Ticking<Row>;
  readonly source: Source<Row, Data, Variables>;
  /** Reads the list again. */
  readonly onChange: () => unknown;
}

export function TickBar<Row extends Identified, Data, Variables extends Paged>(
  props: BarProps<Row, Data, Variables>,
): ReactNode {
  const { ticking, source, onChange } = props;
  const { ticked, verb, nameOf, filterOf, form } = ticking;
  const client = useApolloClient();
  const rows = useReactiveVar(ticked);
  const variables = { filter: filterOf(rows), first: rows.length, lands: false };

  async function reread(): Promise<readonly Row[]> {
    const { edges } = await readPage(client, source, variables);
    const now = new Map(edges.map(({ node }) => [node.id, node]));
    const gone = ticked().filter(({ id }) => !now.has(id) && rows.some((row) => row.id === id));
    ticked(without(ticked(), gone).map((row) => now.get(row.id) ?? row));
    if (gone[0]) announce(`Changed meanwhile, and no longer ticked: ${gone.map(nameOf).join(", ")}.`);
    return rows.flatMap(({ id }) => now.get(id) ?? []);
  }
  const refresh = (): Promise<unknown> => reread().catch(() => {});
  useLive(source.query, rows[0] && ({ ...source.variables, ...(variables as Paged) } as Variables), refresh);

  // The bar goes with the last tick, and would take the focus with it.
  const hasTicks = rows.length > 0;
  useEffect(() => {
    if (hasTicks) return () => void (document.activeElement === document.body && focusOn(".scroller"));
  }, [hasTicks]);

  if (!hasTicks) return null;
  return (
    <div className="actions ticks">
      <button type="button" className="quiet" onClick={() => ticked([])}>
        Untick
      </button>
      <ShownAs reload={() => Promise.all([refresh(), onChange()])}>
        <Action label={`${verb} ${count(rows.length)}`} isPrimary>
          {form({ rows, reread, untick: () => ticked(without(ticked(), rows)) })}
        </Action>
      </ShownAs>
    </div>
  );
}

function without<Row extends Identified>(rows: readonly Row[], others: readonly Row[]): Row[] {
  const ids = new Set(others.map(({ id }) => id));
  return rows.filter(({ id }) => !ids.has(id));
}

function focusOn(selector: string): void {
  document.querySelector<HTMLElement>(selector)?.focus();
}
