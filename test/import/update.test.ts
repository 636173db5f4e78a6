import { describe, expect, it } from "@jest/globals";
import { summarise } from "../../src/import/report.js";
import { aShop, csv, HEADER, sample } from "./shop.js";

const [DAY_1, DAY_2, OTHER_SHOP] = [
  await sample("day1.csv"),
  await sample("day2.csv"),
  await sample("other-shop.csv"),
];
const update = { update: true };
const lines = (...rows: string[]) => csv(HEADER, ...rows.map((row) => `${row},2024-01-31`));

describe("--update", () => {
  it("brings yesterday's orders up to date", async () => {
    const shop = await aShop(DAY_1);

    expect(await shop.import(DAY_2, update)).toMatchObject({
      orders: 1,
      updatedOrders: 3,
      unchangedOrders: 0,
    });
    expect(await shop.lines("number, o.status, line_number, sku, total")).toEqual([
      ["#1001", "SHIPPED", "1", "MUG-1", "10"],
      ["#1002", "PAID", "1", "TEA-2", "14"],
      ["#1002", "PAID", "2", "JAR-4", "14"],
      ["#1003", "CANCELLED", "1", "TRAY-3", "30"],
      ["#1004", "PAID", "1", "MUG-1", "20"],
    ]);
  });

  it.each([
    "day2.csv",
    "discount-shopify.csv",
    "etsy.csv",
    "fractional.csv",
    "discount-rate.csv",
    "amazon-all-orders.tsv",
  ])("writes nothing for %s a second time, or for the store's own export", async (name) => {
    const shop = await aShop(await sample(name));
    const versions = () => shop.lines("o.xmin, o.ctid, order_lines.xmin, order_lines.ctid");
    const [before, { orders }] = [await versions(), await shop.counts()];

    for (const file of [await sample(name), await shop.export()]) {
      expect(await shop.import(file, update)).toMatchObject({
        orders: 0,
        updatedOrders: 0,
        unchangedOrders: orders,
      });
    }
    expect(await versions()).toEqual(before);
  });

  it("keeps the numbers of lines that stay, wherever they have moved, and reuses none", async () => {
    const shop = await aShop(lines("A,MUG,1,1", "A,TIN,1,2", "A,MUG,5,1", "A,JUG,1,3"));
    const [, , untouched] = await shop.lines("order_lines.xmin");
    const { notes } = await shop.import(lines("A,CUP,1,4", "A,MUG,5,1", "A,TIN,2,2", "A,MUG,1,1"), update);

    expect(await shop.lines("line_number, sku, quantity, total")).toEqual([
      ["1", "MUG", "1", "14"],
      ["2", "TIN", "2", "14"],
      ["3", "MUG", "5", "14"],
      ["5", "CUP", "1", "14"],
    ]);
    expect((await shop.lines("order_lines.xmin"))[2]).toEqual(untouched);
    expect(notes).toEqual(["In the updated orders: 1 line added, 1 changed, 1 removed."]);
  });

  it("changes an order's shipping, and leaves what the file has no column for", async () => {
    const shop = await aShop(
      csv(`${HEADER},Order Shipping,Order Tax,Status`, "A,MUG,1,10,2024-01-31,4,2,paid"),
      { tax: "added" },
    );
    await shop.import(csv(`${HEADER},Order Shipping`, "A,MUG,1,10,2024-01-31,0"), update);

    expect(await shop.orders("status, shipping, tax, grand_total")).toEqual([["PAID", "0", "2", "12"]]);
  });

  it("takes one difference for a correction", async () => {
    const shop = await aShop(DAY_1);
    await shop.import(`${DAY_1}`.replace("a@example.com", "new@example.com"), update);

    expect((await shop.lines("handle"))[0]).toEqual(["new@example.com"]);
  });

  it.each([
    [
      "a bad row",
      `${DAY_2}#1005,,paid,,USD,2024-03-07,x,Mug,1,MUG-1,,\n`,
      'Line 7, column "Lineitem quantity"',
    ],
    ["another shop's orders", OTHER_SHOP, 'order "#1001" is not the stored order of that number'],
  ])("leaves the store as it was after %s", async (_, file, problem) => {
    const shop = await aShop(DAY_1);
    const before = await shop.export();

    expect((await shop.refusal(file, update))[0]).toContain(problem);
    expect(await shop.export()).toBe(before);
  });

  it("shows in a dry run the dates, the first lines, and what changes in each order", async () => {
    const shop = await aShop(lines("A,MUG,1,2", "A,JAR,1,3", "A,TEA,1,4", "B,MUG,1,2"));
    const file = csv(HEADER, "B,MUG,1,2,2024-02-01", "A,MUG,2,2.5,2024-01-31", "C,MUG,1,2,2023-12-01");

    const { preview } = await shop.import(file, { ...update, dryRun: true });

    const date = { name: "date", from: "2024-01-31T00:00:00Z", to: "2024-02-01T00:00:00Z" };
    expect(preview).toMatchObject({
      placed: { first: "2023-12-01T00:00:00Z", last: date.to },
      sample: [{ number: "B" }, { number: "A", sku: "MUG", quantity: "2", amount: "5" }, { number: "C" }],
      removedLines: 2,
      updates: [
        { number: "A", removed: 2, changed: 1, added: 0, values: [] },
        { number: "B", removed: 0, changed: 0, added: 0, values: [date] },
      ],
    });
  });

  it("undoes one file's changes when a later file is bad, and in a dry run", async () => {
    const shop = await aShop(DAY_1);
    const before = await shop.export();

    await expect(shop.importAll([DAY_2, lines("Z,MUG,x,1")], update)).rejects.toThrow("is not a number");
    expect(await shop.import(DAY_2, { ...update, dryRun: true })).toMatchObject({ updatedOrders: 3 });
    expect(await shop.export()).toBe(before);
  });
});

describe("an update with its dry run's token", () => {
  const [before, file] = [lines("A,MUG,1,2", "B,MUG,1,2"), lines("A,MUG,2,2", "B,MUG,1,2", "C,MUG,1,2")];
  async function aCheckedShop() {
    const shop = await aShop(before);
    const { token } = await shop.import(file, { ...update, dryRun: true });
    return { shop, flags: { ...update, token } };
  }

  it("applies what was shown, whatever has happened to other orders, and only once", async () => {
    const { shop, flags } = await aCheckedShop();
    await shop.import(lines("Z,TIN,1,1"));

    expect(await shop.import(file, flags)).toMatchObject({ orders: 1, updatedOrders: 1, unchangedOrders: 1 });
    expect(await shop.refusal(file, flags)).toEqual([
      expect.stringContaining("has changed since the dry run"),
    ]);
  });

  it.each([
    ["it changes", lines("A,MUG,1,2", "A,TIN,1,9"), 'Order "A"'],
    ["was shown as unchanged", lines("B,MUG,5,2"), 'Order "B"'],
    ["was shown as new", lines("C,MUG,7,2"), 'Order "C"'],
  ])("is refused if an order that %s is written meanwhile", async (_, meanwhile, order) => {
    const { shop, flags } = await aCheckedShop();
    await shop.import(meanwhile, update);
    const stored = await shop.export();

    expect(await shop.refusal(file, flags)).toEqual([expect.stringContaining(`${order} has changed`)]);
    expect(await shop.export()).toBe(stored);
  });

  it("is refused for another file", async () => {
    const { shop, flags } = await aCheckedShop();

    expect(await shop.refusal(file.replace("A,MUG,2", "A,MUG,3"), flags)).toEqual([
      expect.stringContaining("The file,"),
    ]);
  });
});

it("says which changes to customers and products an update does not apply", async () => {
  const file = (rest: string) =>
    csv(`${HEADER},Customer ID,Email,Product Name,Category`, `A,MUG,1,2,2024-01-31,7,${rest}`);
  const shop = await aShop(file("ann@a.example,Mug,"));
  const report = await shop.import(file("ann@new.example,Mug,Kitchen"), { ...update, customers: "same" });

  expect(summarise(report, false).match(/Not applied.*/g)).toEqual([
    'Not applied: customer "7" keeps its email "ann@a.example", where the file has "ann@new.example"',
    'Not applied: product "MUG" keeps no category, where the file has "Kitchen"',
  ]);
});

describe("--skip-existing", () => {
  it.each([
    [
      "other orders",
      OTHER_SHOP,
      /^Skipped 2 orders that only the number .* they differ in date, customer, currency, products/,
    ],
    ["changed orders", DAY_2, /differ in 3 skipped orders. To store the changes, pass --update/],
  ])("says that it skips %s", async (_, file, warning) => {
    const shop = await aShop(DAY_1);

    expect(await shop.import(file, { skipExisting: true })).toMatchObject({
      orders: 1,
      warnings: [expect.stringMatching(warning)],
    });
  });
});
