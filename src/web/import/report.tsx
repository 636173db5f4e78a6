import type { ReactNode } from "react";
import type { FileReport, OrderUpdate, Preview, Unapplied } from "../../import/report.js";
import { oddDate } from "../form/warnings.js";
import { count, counted, day, exactMoney, moment, money } from "../ui/format.js";
import { Facts } from "../ui/text.js";
import { Columns } from "./answers.js";
import { inPageWords } from "./options.js";

export function Report({ report }: { readonly report: FileReport }): ReactNode {
  const unlessZero = (value: number): string | false => value > 0 && count(value);
  return (
    <section className="card stack report" aria-label={report.file}>
      <h2>{report.file}</h2>
      {report.warnings.map((warning) => (
        <p key={warning} className="marked">
          {inPageWords(warning)}
        </p>
      ))}
      {report.unapplied?.first[0] && <NotApplied {...report.unapplied} />}
      <Facts
        facts={[
          ["New orders", count(report.orders)],
          ["Updated orders", unlessZero(report.updatedOrders)],
          ["Unchanged orders", unlessZero(report.unchangedOrders)],
          ["Skipped orders", unlessZero(report.skippedOrders)],
          ["Lines", count(report.lines)],
          ["New customers", count(report.customers)],
          ["New products", count(report.products)],
          ["Exported by", report.profile],
          ["Format", report.format],
        ]}
      />
      {report.preview && <Sample {...report.preview} />}
      <h3>Totals</h3>
      {report.totals.map(({ currency, total, discount, shipping, tax, grandTotal }) => (
        <Facts
          key={currency}
          facts={Object.entries({
            "Sum of lines": total,
            "Less discount": discount,
            Shipping: shipping,
            Tax: tax,
            "Grand total": grandTotal,
          }).map(([name, amount]) => [name, money(amount, currency)])}
        />
      ))}
      {report.preview && <h3>Columns, as read</h3>}
      {report.preview && <Columns columns={report.columns} />}
      {report.notes.map((note) => (
        <p key={note} className="muted">
          {inPageWords(note)}
        </p>
      ))}
    </section>
  );
}

function NotApplied({ count: all, first }: Unapplied): ReactNode {
  return (
    <>
      <h3 className="marked">Not applied: {counted(all, "change")} to customers and products</h3>
      <ul className="sample">
        {first.map(({ kind, key, field, stored, given }, index) => (
          <li key={index}>
            The {kind} {key} keeps {stored === null ? `no ${field}` : `the ${field} “${stored}”`}, where the
            file has “{given}”.
          </li>
        ))}
      </ul>
    </>
  );
}

/** What a dry run shows so that a misread file is noticed before it is stored. */
function Sample({ placed, sample, updates }: Preview): ReactNode {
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
