import type { ReactNode } from "react";
import type { OrderUpdate, Preview as Props } from "../../import/report.js";
import { oddDate } from "../form/warnings.js";
import { count, counted, day, exactMoney, moment, money } from "../ui/format.js";

/** What a dry run shows so that a misread file is noticed before it is stored. */
export function Preview({ placed, sample, updates }: Props): ReactNode {
  const dates = placed && [...new Set([day(placed.first), day(placed.last)])].join(" to ");
  const isOdd = placed && (oddDate(placed.first) ?? oddDate(placed.last));
  return (
    <>
      {updates.length > 0 && <h3>Changes to stored orders</h3>}
      <ul className="sample" hidden={updates.length === 0}>
        {updates.map((update) => (
          <li key={update.number}>
            <strong>{update.number}</strong>
            <span className={update.removed > 0 ? "problem" : undefined}>{describe(update)}</span>
          </li>
        ))}
      </ul>
      {dates && (
        <h3 className={isOdd ? "marked" : undefined}>
          Placed {dates} (UTC){isOdd && ". Are the dates read rightly?"}
        </h3>
      )}
      {sample.length > 0 && <h3>The first lines, as read</h3>}
      <ul className="sample" hidden={sample.length === 0}>
        {sample.map(({ number, placedAt, customer, sku, quantity, unitPrice, amount, currency }, index) => (
          <li key={index}>
            <strong>{number}</strong>
            <span>{moment(placedAt)}</span>
            <bdi>{customer ?? "Guest"}</bdi>
            <bdi>{sku}</bdi>
            <span>
              {count(quantity)} × {exactMoney(unitPrice, currency)} = {money(amount, currency)}
            </span>
          </li>
        ))}
      </ul>
    </>
  );
}

function describe({ removed, changed, added, values }: OrderUpdate): string {
  const lines = Object.entries({ deleted: removed, changed, added })
    .filter(([, lineCount]) => lineCount > 0)
    .map(([verb, lineCount]) => `${counted(lineCount, "line")} ${verb}`);
  return [...lines, ...values.map(({ name, from, to }) => `${name} from ${from ?? "none"} to ${to}`)].join(
    ", ",
  );
}
