import { useQuery } from "@apollo/client/react";
import type { ReactNode } from "react";
import { LineSummaryDocument, type LineSummaryQueryVariables } from "../generated/operations.js";
import { Bars, sizeOf } from "../ui/bars.js";
import { Facts } from "../ui/facts.js";
import { count, money } from "../ui/format.js";
import { Awaited } from "../ui/states.js";

type Props = LineSummaryQueryVariables & { readonly currency: string | null };

export default function CategoryChart({ currency, ...variables }: Props): ReactNode {
  const query = useQuery(LineSummaryDocument, { variables, fetchPolicy: "no-cache" });
  const summary = query.data?.order?.orderLines.summary;
  if (!summary?.byCategory.length) {
    return (
      <Awaited query={query} what="the summary">
        <p className="state">No lines to add up.</p>
      </Awaited>
    );
  }

  const bars = summary.byCategory
    .map(({ category, amount }) => ({ label: category ?? "No category", amount }))
    .sort((a, b) => sizeOf(b) - sizeOf(a));
  return (
    <>
      <Bars bars={bars} currency={currency} prefers="largest" />
      <Facts
        facts={[
          ["Amount", summary.amount && money(summary.amount, currency)],
          ["Units", count(summary.quantity)],
          ["Products", count(summary.distinctProducts)],
        ]}
      />
    </>
  );
}
