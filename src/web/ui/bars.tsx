import Big from "big.js";
import { useState, type ReactNode } from "react";
import type { To } from "react-router";
import { count, money } from "./format.js";
import { Clipped } from "./text.js";

export interface Bar {
  readonly label: string;
  readonly amount: string;
  readonly to?: To;
}

interface Props {
  readonly bars: readonly Bar[];
  /** The sum that the chart states. It may hold more than the bars do. */
  readonly total: string;
  readonly currency: string | null;
  /** Which to show until all are asked for. The largest come first, and the latest last. */
  readonly prefers: "largest" | "latest";
}

const LIMIT = 12;

/** Floats only size the bars. The figures beside them are exact. */
export function Bars({ bars, total, currency, prefers }: Props): ReactNode {
  const [showsAll, setShowsAll] = useState(false);
  const few = prefers === "largest" ? bars.slice(0, LIMIT) : bars.slice(-LIMIT);
  const shown = showsAll ? bars : few;
  const longest = Math.max(...shown.map(sizeOf)) || 1;
  const sum = shown.reduce((sum, { amount }) => sum.plus(amount), new Big(0));
  return (
    <>
      {!sum.eq(total) && (
        <p className="marked">
          These are the {prefers} {count(shown.length)}. They add up to {money(sum.toFixed(), currency)}, of{" "}
          {money(total, currency)} in all.
        </p>
      )}
      <ul className="bars">
        {shown.map((bar, index) => (
          <li key={index}>
            <Clipped text={bar.label} to={bar.to} />
            <span>{money(bar.amount, currency)}</span>
            <span
              className={bar.amount.startsWith("-") ? "bar negative" : "bar"}
              style={{ width: `${(100 * sizeOf(bar)) / longest}%` }}
            />
          </li>
        ))}
      </ul>
      {bars.length > LIMIT && (
        <button type="button" onClick={() => setShowsAll(!showsAll)}>
          {showsAll ? `Show the ${prefers} ${LIMIT}` : `Show all ${count(bars.length)}`}
        </button>
      )}
    </>
  );
}

export function sizeOf({ amount }: Bar): number {
  return Math.abs(Number(amount));
}
