import { useQuery } from "@apollo/client/react";
import type { ReactNode } from "react";
import { Link } from "react-router";
import { useIsStaff } from "../api/viewer.js";
import { LineDocument } from "../generated/operations.js";
import type { OrderFormProps } from "../orders/order-forms.js";
import { pathTo } from "../paths.js";
import { Facts } from "../ui/facts.js";
import { count, exactMoney } from "../ui/format.js";
import { Awaited, Problem, reload } from "../ui/states.js";
import { LineDetails } from "./line-details.js";
import { EditLineForm } from "./line-forms.js";
import { usualAmount } from "./usual-amount.js";

/** Reads the line afresh with its order's version, since the list's copy may be old. */
export function OneLine({ id, order, onChange }: OrderFormProps & { readonly id: string }): ReactNode {
  const isStaff = useIsStaff();
  const query = useQuery(LineDocument, { variables: { id }, fetchPolicy: "no-cache" });
  const node = (query.data ?? query.previousData)?.node;
  if (node?.__typename !== "OrderLine") {
    return (
      <Awaited query={query} what="the line">
        <Problem>This line has been deleted.</Problem>
      </Awaited>
    );
  }

  const { product, quantity, unitPrice, amount, description } = node;
  const usual = usualAmount(node);
  const sum = `${count(quantity)} × ${exactMoney(unitPrice, order.currency)}`;
  return (
    <>
      <Facts
        facts={[
          ["Product", <Link to={pathTo("products", product.sku)}>{product.name}</Link>],
          ["SKU", product.sku],
          ["Category", product.category],
          ["Tags", product.tags.join(", ")],
          ["Description", description !== product.name && description],
          ["Amount", exactMoney(amount, order.currency)],
        ]}
      />
      {usual && (
        <p className="marked">
          This line was given a total of its own, as for a discount. {sum} would be{" "}
          {exactMoney(usual, order.currency)}.
        </p>
      )}
      <LineDetails id={id} />
      {isStaff && (
        <EditLineForm
          order={order}
          line={node}
          version={node.order.version}
          onChange={() => onChange().then(() => reload(query))}
        />
      )}
    </>
  );
}
