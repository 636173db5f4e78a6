import { expect, it } from "@jest/globals";
import { parse } from "csv-parse/sync";
import fc from "fast-check";
import { seed } from "../../src/db/demo/seed.js";
import * as tables from "../../src/db/tables.js";
import { aShop } from "./shop.js";

const AWKWARD = [
  "",
  " ",
  "'",
  '"',
  "=1+1",
  "+",
  "-",
  "@",
  "\t",
  "\r",
  "\n",
  "\r\n",
  ",",
  ";",
  "\\",
  "\\N",
  "NULL",
  "é",
  "😀",
  "\uFEFF",
  "\uFFFD",
  "17850.0",
  "007",
  "1.2E+11",
];

const text = fc.array(fc.constantFrom(...AWKWARD), { maxLength: 3 }).map((parts) => parts.join(""));
const time = fc
  .tuple(
    fc.date({ min: new Date("0001-01-01Z"), max: new Date("9999-12-31Z"), noInvalidDate: true }),
    fc.nat(999),
  )
  .map(([date, micros]) => date.toISOString().replace("Z", `${`${micros}`.padStart(3, "0")}Z`));
const money = fc.oneof(
  fc.constant("1.234"),
  fc.bigInt({ min: 1n - 10n ** 24n, max: 10n ** 24n - 1n }).map((millionths) => `${millionths}e-6`),
);
const plain = { noNullPrototype: true };

const customer = fc.record(
  {
    handle: text,
    name: text,
    email: fc.option(text),
    country: fc.option(text),
    status: fc.constantFrom(...tables.customerStatus.enumValues),
    createdAt: time,
    archivedAt: fc.option(time),
  },
  plain,
);
const line = fc.record(
  {
    lineNumber: fc.integer({ min: 1 }),
    quantity: fc.oneof(
      fc.integer(),
      fc.integer().map((thousandths) => thousandths / 1000),
    ),
    unitPrice: money,
    ownAmount: fc.option(money),
    description: fc.option(text),
    shippedAt: fc.option(time),
    product: fc.record({
      sku: text,
      name: text,
      category: fc.option(text),
      tags: fc.array(text, { maxLength: 2 }),
    }),
    details: fc.array(fc.record({ name: text, value: text }), { maxLength: 3 }),
  },
  plain,
);
const order = fc.record(
  {
    number: text,
    status: fc.constantFrom(...tables.orderStatus.enumValues),
    placedAt: time,
    currency: fc.option(fc.constant("EUR")),
    discount: money,
    shipping: money,
    tax: money,
    taxIncluded: fc.boolean(),
    customer: fc.option(customer),
    lines: fc.uniqueArray(line, { minLength: 1, maxLength: 3, selector: (one) => one.lineNumber }),
  },
  plain,
);
type Order = typeof order extends fc.Arbitrary<infer Value> ? Value : never;

async function aShopWith(orders: Order[]) {
  const shop = await aShop();
  const { db } = shop;
  for (const { customer, lines, ...order } of orders) {
    const [buyer] = customer
      ? await db
          .insert(tables.customers)
          .values(customer)
          .onConflictDoUpdate({ target: tables.customers.handle, set: customer })
          .returning()
      : [];
    const [{ orderId }] = await db
      .insert(tables.orders)
      .values({ ...order, customerId: buyer?.customerId })
      .returning();
    for (const { product, details, ...line } of lines) {
      const [{ productId }] = await db
        .insert(tables.products)
        .values(product)
        .onConflictDoUpdate({ target: tables.products.sku, set: product })
        .returning();
      await db.insert(tables.orderLines).values({ ...line, orderId, productId });
      for (const [position, detail] of details.entries()) {
        await db
          .insert(tables.orderLineDetails)
          .values({ ...detail, orderId, lineNumber: line.lineNumber, position });
      }
    }
  }
  return shop;
}

/** Read by SQL, so that what export and import both dropped would still be missed. */
const STORED =
  "number, o.status, placed_at, currency, trim_scale(total), line_number, description, trim_scale(quantity), trim_scale(unit_price), " +
  "trim_scale(amount), shipped_at, sku, p.name, category, tags, handle, c.name, email, country, c.status, created_at, archived_at, " +
  "trim_scale(own_amount), trim_scale(discount), trim_scale(shipping), trim_scale(tax), tax_included, " +
  "array(select (name,value) from order_line_details d where (d.order_id,d.line_number) = (o.order_id,order_lines.line_number) order by position)";

async function expectToSurviveTheTrip(shop: Awaited<ReturnType<typeof aShop>>) {
  const [file, stored] = [await shop.export(), await shop.lines(STORED)];
  await aShop(file);

  expect(await shop.lines(STORED)).toEqual(stored);
  expect(await shop.export()).toBe(file);
  return file;
}

it("carries any stored values through export and import, and writes no cell that is a formula", async () => {
  const orders = fc.uniqueArray(order, { minLength: 1, maxLength: 4, selector: (one) => one.number });
  const property = fc.asyncProperty(orders, async (orders) => {
    const cells = parse(await expectToSurviveTheTrip(await aShopWith(orders))).flat();

    expect(cells.filter((cell) => /^\s*[=+\-@]|^[\t\r]/.test(cell) && !/^-[\d.]+$/.test(cell))).toEqual([]);
  });
  await fc.assert(property, { seed: 4, numRuns: 40 });
});

it("carries the demo data, whose details and orders span many batches", async () => {
  const shop = await aShop();
  await seed(shop.db, { lines: 5000, ordinaryOrders: 100 });

  await expectToSurviveTheTrip(shop);
});
