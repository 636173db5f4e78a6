import { expect, it } from "@jest/globals";
import fc from "fast-check";
import { SHAPES, type Shape } from "./shapes.js";
import { aShop, csv } from "./shop.js";

const cents = (most: number) => fc.oneof(fc.constant(0), fc.integer({ min: 1, max: most }));
const anOrder = fc.record({
  lines: fc.array(
    fc.record({
      product: fc.nat(5),
      quantity: fc.integer({ min: 1, max: 12 }),
      price: fc.integer({ min: 100, max: 250_000 }),
      percent: fc.constantFrom(0, 5, 25, 50),
      off: cents(50),
      lineTax: cents(900),
      lineShipping: cents(900),
    }),
    { minLength: 1, maxLength: 4 },
  ),
  discount: cents(50),
  shipping: cents(2000),
  tax: cents(2000),
});
const aSpelling = fc.record({
  delimiter: fc.constantFrom(",", ";", "\t"),
  locale: fc.constantFrom("en-US", "de-DE", "fr-FR"),
  useGrouping: fc.boolean(),
  date: fc.constantFrom("2024-03-15", "03/15/24", "15.03.2024", "Mar-15-24"),
  isUpperCase: fc.boolean(),
});
type Drawn<Arbitrary> = Arbitrary extends fc.Arbitrary<infer Value> ? Value : never;
type Values = Record<string, string | number>;

const columnsOf = (table = "") => table.split(/;\s+/).map((column) => column.split("=") as [string, string]);
const sum = (numbers: number[]) => numbers.reduce((a, b) => a + b, 0);
/** Rounds away a float's noise. */
const fromCents = (values: Record<string, number>) =>
  Object.fromEntries(Object.entries(values).map(([name, value]) => [name, Math.round(value * 100) / 10_000]));

/** An order's values and its lines', with nothing that the shape has no column for. */
function valuesOf(order: Drawn<typeof anOrder>, at: number, shape: Shape) {
  const names = [shape.lines, shape.orders]
    .flatMap(columnsOf)
    .map(([, value = ""]) => value.replace(/^[-^]/, ""));
  const ifHeld = (value: number, ...as: string[]) => (as.some((name) => names.includes(name)) ? value : 0);
  const lines = order.lines.map((line) => {
    const [quantity, percent] = [
      ifHeld(line.quantity, "quantity") || 1,
      ifHeld(line.percent, "percent", "rate"),
    ];
    const gross = quantity * line.price;
    const off = ifHeld(line.off, "off", "allOff") + (gross * percent) / 100;
    const [lineTax, lineShipping] = [
      ifHeld(line.lineTax, "lineTax"),
      ifHeld(line.lineShipping, "lineShipping"),
    ];
    const money = {
      price: line.price,
      gross,
      off,
      amount: gross - off,
      withTax: gross - off + lineTax,
      lineTax,
      lineShipping,
    };
    return {
      money,
      facts: {
        sku: `P${line.product}`,
        name: `Mug, no. ${line.product}`,
        quantity,
        percent,
        rate: percent / 100,
      },
    };
  });
  const ofLines = (name: "amount" | "off" | "lineTax" | "lineShipping") =>
    sum(lines.map(({ money }) => money[name]));
  const [total, discount] = [ofLines("amount"), ifHeld(order.discount, "discount")];
  const shipping = ofLines("lineShipping") + ifHeld(order.shipping, "shipping");
  const tax = names.includes("lineTax") ? ofLines("lineTax") : ifHeld(order.tax, "tax");
  const money = fromCents({ total, discount, shipping, tax, grandTotal: total - discount + shipping + tax });
  const own = {
    ...money,
    ...fromCents({ discounted: total - discount, allOff: ofLines("off") }),
    number: `${1001 + at}`,
    email: `c${at}@example.com`,
  };
  return { money, own, lines: lines.map(({ money, facts }) => ({ ...own, ...facts, ...fromCents(money) })) };
}

function filesOf(shape: Shape, orders: ReturnType<typeof valuesOf>[], spelling: Drawn<typeof aSpelling>) {
  const { delimiter, locale, useGrouping, date, isUpperCase } = spelling;
  const numbers = new Intl.NumberFormat(locale, {
    useGrouping,
    minimumFractionDigits: 2,
    maximumFractionDigits: 4,
  });
  const joined = (cells: string[]) =>
    cells.map((cell) => (cell.includes(delimiter) ? `"${cell}"` : cell)).join(delimiter);
  const header = (table: string) =>
    joined(columnsOf(table).map(([name]) => (isUpperCase ? name.toUpperCase() : name)));
  function row(table: string, values: Values, isFirst: boolean, instead: Record<string, string> = {}) {
    const cell = (text: string) => {
      const [, mark, name] = /^([-^]?)(.*)/.exec(text)!;
      const value = { ...values, date }[name!] ?? name!;
      if (mark === "^" && !isFirst) return "";
      return typeof value === "string" ? value : numbers.format(mark === "-" ? -value : value);
    };
    return joined(columnsOf(table).map(([name, text]) => cell(instead[name] ?? text)));
  }
  const rows = orders.flatMap(({ own, lines }) => {
    const above =
      shape.summary && lines.length > 1
        ? [row(shape.lines, own, true, Object.fromEntries(columnsOf(shape.summary)))]
        : [];
    return [...above, ...lines.map((line, at) => row(shape.lines, line, at + above.length === 0))];
  });
  const list =
    shape.orders && csv(header(shape.orders), ...orders.map(({ own }) => row(shape.orders!, own, true)));
  return [...(list ? [list] : []), csv(header(shape.lines), ...rows, shape.below ?? "")];
}

it.each(SHAPES.map((shape, seed) => ({ shape, seed })))(
  "gets the same money back from random orders in shape $seed, of $shape.profile",
  async ({ shape, seed }) => {
    const property = fc.asyncProperty(
      fc.array(anOrder, { minLength: 1, maxLength: 8 }),
      aSpelling,
      async (drawn, spelling) => {
        const orders = drawn.map((order, at) => valuesOf(order, at, shape));
        const shop = await aShop();

        expect(await shop.importAll(filesOf(shape, orders, spelling))).toMatchObject([
          { profile: shape.profile, warnings: [] },
        ]);
        expect(
          (await shop.orders("total, discount, shipping, tax, grand_total")).map((row) => row.map(Number)),
        ).toEqual(orders.map(({ money }) => Object.values(money)));
      },
    );
    await fc.assert(property, { seed, numRuns: 5 });
  },
);
