import { skipToken, useQuery } from "@apollo/client/react";
import { LineCountDocument, type OrderLineSortField } from "../generated/operations.js";
import type { Sort } from "../list/definition.js";

/**
 * QUANTITY has an index, but sorts by whole numbers. So an order with fractions is sorted by EXACT_QUANTITY, which has
 * none. Undefined until the server has said which kind this order is.
 */
export function useExactSort(
  orderId: string,
  sort: Sort<OrderLineSortField>,
): Sort<OrderLineSortField> | undefined {
  const isByQuantity = sort.field === "QUANTITY";
  const variables = { orderId, filter: { hasFraction: true } };
  const { data, error } = useQuery(
    LineCountDocument,
    isByQuantity ? { variables, fetchPolicy: "no-cache" } : skipToken,
  );
  if (!isByQuantity || data?.order?.orderLines.totalCount === 0) return sort;
  return data || error ? { ...sort, field: "EXACT_QUANTITY" } : undefined;
}
