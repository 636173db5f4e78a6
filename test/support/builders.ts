import { globalId } from "../../src/api/global-id.js";
import { LinesDocument, type LinesQueryVariables } from "../generated/operations.js";
import type { Api } from "./api.js";
import { SHARDING } from "./citus.js";
import type { TestDatabase } from "./database.js";

type Columns = Record<string, unknown>;
export type LineArguments = Omit<LinesQueryVariables, "number">;

let serial = 0;

export async function aProduct({ sql }: Pick<TestDatabase, "sql">, columns: Columns = {}) {
  const [row] =
    await sql`insert into products ${sql({ sku: `P-${++serial}`, name: "Mug", ...columns })} returning *`;
  return {
    key: row!.product_id as string,
    sku: row!.sku as string,
    id: globalId("Product", row!.product_id),
  };
}

export async function aCustomer({ sql }: Pick<TestDatabase, "sql">, columns: Columns = {}) {
  const values = { handle: `shop-${++serial}`, name: "Harbour Gifts", status: "ACTIVE", ...columns };
  const [row] = await sql`insert into customers ${sql(values)} returning *`;
  return {
    key: row!.customer_id as string,
    handle: row!.handle as string,
    id: globalId("Customer", row!.customer_id),
  };
}

/** Stored by plain SQL. `lines` is how many, or the columns of each. */
export async function anOrder(
  api: Api,
  { lines = 0, ...columns }: { lines?: number | Columns[] } & Columns = {},
) {
  const { sql } = api;
  const [row] = await sql`insert into orders ${sql({ number: `N-${++serial}`, ...columns })} returning *`;
  const { order_id: key, number } = row as { order_id: string; number: string };
  if (SHARDING) await sql`insert into order_numbers values (${number}, ${key})`;
  const product = await aProduct(api);
  if (typeof lines === "number") {
    await sql`
      insert into order_lines (order_id, line_number, product_id, quantity, unit_price)
      select ${key}, n, ${product.key}, 1, 1 from generate_series(1, ${lines}::int) n`;
  } else if (lines.length > 0) {
    const usual = {
      order_id: key,
      product_id: product.key,
      quantity: 1,
      unit_price: 1,
      shipped_at: null,
      description: null,
    };
    await sql`insert into order_lines ${sql(lines.map((line, index) => ({ ...usual, line_number: index + 1, ...line })))}`;
  }

  const page = async (args: LineArguments = {}) =>
    (await api.query(LinesDocument, { number, ...args })).order!.orderLines;
  return {
    key,
    number,
    product,
    id: globalId("Order", BigInt(key)),
    lineId: (lineNumber: number) => globalId("OrderLine", BigInt(key), lineNumber),
    page,
    errors: (args: LineArguments) => api.errors(LinesDocument, { number, ...args }),
    lineNumbers: async (args: LineArguments = {}) => lineNumbersOf(await page(args)),
    deleteLine: (lineNumber: number) =>
      sql`delete from order_lines where order_id = ${key} and line_number = ${lineNumber}`,
  };
}

export function lineNumbersOf({ edges }: { edges: { node: { lineNumber: number } }[] }) {
  return edges.map(({ node }) => node.lineNumber);
}

export function range(from: number, to: number) {
  return Array.from({ length: to - from + 1 }, (_, index) => from + index);
}
