import { useQuery } from "@apollo/client/react";
import type { ReactNode } from "react";
import { ProductDocument } from "../generated/operations.js";
import { OrderList } from "../orders/order-list.js";
import { useKeyInPath } from "../paths.js";
import { Facts } from "../ui/facts.js";
import { counted } from "../ui/format.js";
import { Heading } from "../ui/heading.js";
import { Awaited, Missing } from "../ui/states.js";

export function ProductPage(): ReactNode {
  const sku = useKeyInPath();
  const query = useQuery(ProductDocument, { variables: { sku }, fetchPolicy: "no-cache" });
  const product = query.data?.product;

  return (
    <>
      <Heading title={product?.name ?? sku} />
      {product ? (
        <>
          <Facts
            facts={[
              ["SKU", product.sku],
              ["Category", product.category],
              ["Tags", product.tags.join(", ")],
              ["Ordered in", counted(product.orderLines.totalCount ?? 0, "line")],
            ]}
          />
          <OrderList only={{ sku: product.sku }} whenEmpty="No order holds this product yet." />
        </>
      ) : (
        <Awaited query={query} what="the product">
          <Missing what="product" section="products" />
        </Awaited>
      )}
    </>
  );
}
