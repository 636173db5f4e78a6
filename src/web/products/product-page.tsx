import { useQuery } from "@apollo/client/react";
import type { ReactNode } from "react";
import { Action, PageActions } from "../form/action.js";
import { ProductDocument } from "../generated/operations.js";
import { OrderList } from "../orders/order-list.js";
import { useKeyInPath } from "../paths.js";
import { Facts } from "../ui/facts.js";
import { counted } from "../ui/format.js";
import { Heading } from "../ui/heading.js";
import { Awaited, Missing, reload } from "../ui/states.js";
import { DeleteProductForm, ProductForm } from "./product-forms.js";

export function ProductPage(): ReactNode {
  const sku = useKeyInPath();
  const query = useQuery(ProductDocument, { variables: { sku }, fetchPolicy: "no-cache" });
  const product = (query.data ?? query.previousData)?.product;

  return (
    <>
      <div className="title">
        <Heading title={product?.name ?? sku} />
        {product && (
          <PageActions>
            <Action label="Edit product">
              <ProductForm product={product} onChange={() => reload(query)} />
            </Action>
            {product.orderLines.totalCount === 0 && (
              <Action label="Delete product">
                <DeleteProductForm product={product} />
              </Action>
            )}
          </PageActions>
        )}
      </div>
      {(!product || query.error) && (
        <Awaited query={query} what="the product">
          <Missing what="product" section="products" />
        </Awaited>
      )}
      {product && (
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
      )}
    </>
  );
}
