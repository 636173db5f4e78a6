import type { ReactNode } from "react";
import { ProductDocument } from "../generated/operations.js";
import { OrderList } from "../orders/order-list.js";
import { SubjectPage } from "../subject.js";
import { Action } from "../ui/dialog.js";
import { counted } from "../ui/format.js";
import { Facts } from "../ui/text.js";
import { DeleteProductForm, ProductForm } from "./product-forms.js";

export function ProductPage(): ReactNode {
  return (
    <SubjectPage
      noun="product"
      query={ProductDocument}
      keyOf={({ sku }) => sku}
      title={(sku, product) => product?.name ?? sku}
      actions={(product) => (
        <>
          <Action label="Edit product">
            <ProductForm product={product} />
          </Action>
          {product.orderLines.totalCount === 0 && (
            <Action label="Delete product">
              <DeleteProductForm product={product} />
            </Action>
          )}
        </>
      )}
    >
      {({ sku, category, tags, orderLines }) => (
        <>
          <Facts
            facts={[
              ["SKU", sku],
              ["Category", category],
              ["Tags", tags.join(", ")],
              ["Ordered in", counted(orderLines.totalCount ?? 0, "line")],
            ]}
          />
          <OrderList only={{ sku }} whenEmpty="No order holds this product yet." />
        </>
      )}
    </SubjectPage>
  );
}
