import { useState, type ReactNode } from "react";
import type { To } from "react-router";
import { Clipped } from "./clipped.js";
import { count, money } from "./format.js";

export interface Bar {
  readonly label: string;
  readonly amount: string;
  readonly to?: To;
}

interface Props {
  readonly bars: readonly Bar[];
  readonly currency: string | null;
  /** How many to show until all are asked for. */
  readonly limit?: number;
}

/** Floats only size the bars. The figures beside them are exact. */
export function Bars({ bars, currency, limit = Infinity }: Props): ReactNode {
  const [showsAll, setShowsAll] = useState(false);
  const longest = Math.max(...bars.map(sizeOf)) || 1;
  return (
    <>
      <ul className="bars">
        {bars.slice(0, showsAll ? undefined : limit).map((bar, index) => (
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
      {bars.length > limit && (
        <button type="button" onClick={() => setShowsAll(!showsAll)}>
          {showsAll ? `Show the largest ${limit}` : `Show all ${count(bars.length)}`}
        </button>
      )}
    </>
  );
}

export function sizeOf({ amount }: Bar): number {
  return Math.abs(Number(amount));
}
