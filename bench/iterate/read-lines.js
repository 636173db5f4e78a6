// A program that adds up every line of BIG-1 with the strategy that it is given.
import { performance } from "node:perf_hooks";
import { drizzle } from "drizzle-orm/postgres-js";
import { orderConnection, orderLineConnection } from "pagebound/orders";
import postgres from "postgres";

const [strategy, pageSize] = process.argv.slice(2);
const db = drizzle(postgres(process.env.DATABASE_URL));
const context = { db, viewer: { role: "staff" } };
const parent = await orderConnection.find(context, { number: "BIG-1" });

const start = performance.now();
let [lines, quantity] = [0, 0];
for await (const line of orderLineConnection.iterate(context, {
  parent,
  strategy,
  pageSize: Number(pageSize),
})) {
  if (line.lineNumber !== ++lines) throw new Error(`Line ${line.lineNumber} came in place ${lines}.`);
  quantity += line.quantity;
}
console.log(JSON.stringify({ lines, quantity, seconds: (performance.now() - start) / 1000 }));
await db.$client.end();
