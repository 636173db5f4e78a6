import type { Client } from "../support/client.js";

/** What a filter finds in each root list, by name or number. It throws if the count disagrees. */
export function finderOn(client: Client) {
  const listOf =
    (list: string, type: string, field: string) =>
    async (filter: object | null, orderBy: object[] = []): Promise<string[]> => {
      const { found } = await client.query(
        `query ($filter: ${type}Filter, $orderBy: [${type}Sort!]) {
          found: ${list}(first: 1000, filter: $filter, orderBy: $orderBy) { totalCount nodes { value: ${field} } } }`,
        { filter, orderBy },
      );
      if (found.totalCount !== found.nodes.length) throw new Error(`Miscounted: ${JSON.stringify(found)}`);
      return found.nodes.map(({ value }: { value: string }) => value);
    };
  return {
    orders: listOf("orders", "Order", "number"),
    lines: listOf("orderLines", "OrderLine", "description"),
    customers: listOf("customers", "Customer", "name"),
    products: listOf("products", "Product", "name"),
  };
}
