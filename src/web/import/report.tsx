import type { ReactNode } from "react";
import type { FileReport } from "../../import/report.js";
import { Facts } from "../ui/facts.js";
import { count, money } from "../ui/format.js";
import { Preview } from "./preview.js";
import { inPageWords } from "./wording.js";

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
      {report.preview && <Preview {...report.preview} />}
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
      <h3>Columns, as read</h3>
      <ul className="columns">
        {report.columns.map(({ name, field }, index) => (
          <li key={index} className={field ? undefined : "muted"}>
            <bdi>{name}</bdi> {field ? <code>{field}</code> : "(not read)"}
          </li>
        ))}
      </ul>
      {report.notes.map((note) => (
        <p key={note} className="muted">
          {inPageWords(note)}
        </p>
      ))}
    </section>
  );
}
