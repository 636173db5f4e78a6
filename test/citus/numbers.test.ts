import { expect, it } from "@jest/globals";
import { importFiles } from "../../src/import/import-files.js";
import { anApi } from "../support/api.js";
import { runCli } from "../support/cli.js";
import { aFile, ordersNumbered } from "../import/shop.js";

const api = await anApi();
const taken = (number: string) => [`CONFLICT: input.number "${number}" is already taken.`];
const CREATE =
  "mutation ($number: String) { createOrder(input: { number: $number }) { order { id number } } }";
const RENAME =
  "mutation ($id: ID!, $number: String) { updateOrder(id: $id, input: { number: $number }) { order { id } } }";
const create = async (number?: string) => (await api.query(CREATE, { number })).createOrder.order;
const check = (...flags: string[]) => runCli(["check", ...flags], { DATABASE_URL: api.database.url });

it("frees a number when its order is renumbered or deleted, and no sooner", async () => {
  const [a, b] = [await create("A"), await create("B")];

  expect(await api.errors(RENAME, { id: b.id, number: "A" })).toEqual(taken("A"));
  await api.query(RENAME, { id: a.id, number: "A" });
  await api.query(RENAME, { id: a.id, number: "C" });
  await api.query(RENAME, { id: b.id, number: "A" });
  expect(await api.errors(CREATE, { number: "C" })).toEqual(taken("C"));
  await api.query(`mutation { deleteOrders(ids: ["${a.id}", "${b.id}"]) { deletedIds } }`);
  for (const number of ["A", "B", "C"]) expect(await create(number)).toMatchObject({ number });
});

it("claims the numbers of an import, which gives way to a claim that it could not see", async () => {
  await api.sql`insert into order_numbers values ('THEIRS', -1)`;
  const file = await aFile(ordersNumbered("OURS", "THEIRS"));

  await expect(importFiles(api.database.db, [file])).rejects.toThrow(/"THEIRS" is already stored/);
  expect((await importFiles(api.database.db, [file], { skipExisting: true })).reports).toMatchObject([
    { orders: 1, lines: 1, skippedOrders: 1 },
  ]);
  expect(await api.errors(CREATE, { number: "OURS" })).toEqual(taken("OURS"));
  expect(await api.query('{ order(number: "THEIRS") { id } }')).toEqual({ order: null });
  await api.sql`delete from order_numbers where number = 'THEIRS'`;
});

it("has check find what plain SQL did to the claims and the sums, and repair it", async () => {
  await create("GONE");
  await api.sql`delete from orders where number = 'GONE'`;
  await api.sql`insert into orders (number, total) values ('UNCLAIMED', 5)`;
  await api.sql`insert into order_line_sums values (1, 1, '', null, 1, 1, 1)`;
  await api.sql`delete from order_line_buckets`;

  expect((await check("--repair")).stdout.split("\n")).toEqual([
    "Order totals: 1 wrong, now repaired",
    "Line counts: 1 wrong, now repaired",
    "Sums by product: 1 wrong, now repaired",
    "Claims on order numbers: 2 wrong, now repaired",
    "",
  ]);
  expect(await api.errors(CREATE, { number: "UNCLAIMED" })).toEqual(taken("UNCLAIMED"));
  await api.sql`insert into orders (number) values ('UNCLAIMED')`;
  expect(await check("--repair")).toMatchObject({
    code: 1,
    stdout: expect.stringContaining("numbers: 1 wrong\n"),
  });
});
