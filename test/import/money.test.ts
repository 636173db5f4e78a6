import { describe, expect, it } from "@jest/globals";
import { summarise } from "../../src/import/report.js";
import { aShop, csv, HEADER } from "./shop.js";

/** Order A has 2 × 10 and 1 × 5, and order B has 3 × 10. Each row ends in one of `cells`. */
function withColumns(names: string, ...cells: [string, string, string]) {
  const rows = ["A,MUG,2,10", "A,TIN,1,5", "B,MUG,3,10"];
  return csv(`${HEADER},${names}`, ...rows.map((row, at) => `${row},2024-01-31,${cells[at]}`));
}

const mapping = (choice: string) => ({ map: [choice] });

describe("a column that could mean several things", () => {
  it.each<[string, [string, string, string], object]>([
    ["Discount,Total", ["10,18", "0,5", "20,24"], { total: 47, grandTotal: 47 }],
    ["Discount,Total", ["10,10", "0,5", "20,10"], { total: 25, grandTotal: 25 }],
    ["Discount,Total", ["1,18", "0,5", "2,24"], { total: 47, grandTotal: 47 }],
    ["Discount,Total", ["4,21", "4,21", "0,30"], { total: 55, discount: 4, grandTotal: 51 }],
    ["Discount", ["10%", "0", "50%"], { total: 38 }],
    ["Shipping,Total", ["4,29", "4,29", "3,33"], { shipping: 7, grandTotal: 62 }],
    ["Shipping,Total", ["4,33", "4,33", "3,33"], { shipping: 11, grandTotal: 66 }],
    ["Shipping", ["Express", "Express", "Post"], { shipping: 0, grandTotal: 55 }],
    ["Tax,Order Total", ["4,30", "1,30", "6,36"], { tax: 11, grandTotal: 66 }],
    ["Tax,Order Total", ["4,25", "1,25", "6,30"], { tax: 11, grandTotal: 55 }],
    ["Tax Rate,Order Total", ["20,29.5", "10,29.5", "20,36"], { tax: 10.5, grandTotal: 65.5 }],
    ["Order Shipping,Tip,Order Total", ["4,1,30", "4,1,30", "3,0,33"], { shipping: 8, grandTotal: 63 }],
    [
      "Buyer Paid Shipping Fee,Total Paid By Customer",
      ["4,29", "4,29", "3,33"],
      { shipping: 7, grandTotal: 62 },
    ],
    ["shipping_cents,total_cents", ["400,2900", "400,2900", "300,3300"], { shipping: 7, grandTotal: 62 }],
    ["Seller collected tax,Order Total", ["2,28", "1,28", "3,33"], { tax: 6, grandTotal: 61 }],
    ["Service Fee,Total", ["2,29", "2,29", "3,33"], { shipping: 7, grandTotal: 62 }],
    ["Amount,VAT,Total", ["20,4,24", "5,1,6", "30,6,36"], { total: 55, grandTotal: 66 }],
    ["VAT Rate,VAT Amount", ["20,4", "20,1", "10,3"], { tax: 8, grandTotal: 63 }],
    ["VAT Rate,VAT Amount", ["25,4", "25,1", "50,10"], { tax: 15, grandTotal: 55 }],
    ["Sales Tax", ["1.6", "0.4", "2.4"], { grandTotal: 59.4 }],
    ["Line Total,Coupon Code", ["18,TEN", "4.5,TEN", "30,"], { total: 52.5 }],
    ["Discount %,Discount Amount,Line Total", ["10,2,18", "0,0,5", "20,6,24"], { total: 47 }],
    ["Handling Fee,Order Total", ["2,25", "1,25", "3,30"], { grandTotal: 55 }],
    ["Status,Order Total", ["paid,25", "paid,25", "cancelled,0"], { grandTotal: 55 }],
    ["Priced Per", ["100", "1", "10"], { total: 8.2 }],
  ])("is settled by the file itself in %s: %j", async (names, cells, money) => {
    const shop = await aShop();

    expect((await shop.import(withColumns(names, ...cells))).warnings).toEqual([]);
    expect(await shop.money()).toMatchObject(money);
  });

  it.each<[string, [string, string, string], string, number]>([
    ["Discount", ["10", "0", "20"], "discountPercent", 47],
    ["Discount", ["10", "0", "20"], "lineDiscount", 25],
    ["Shipping", ["4", "4", "3"], "orderShipping", 62],
    ["Markdown", ["2", "1", "0"], "lineDiscount", 52],
  ])("stops the import otherwise, and names the flag: %s %j as %s", async (name, cells, role, grandTotal) => {
    const shop = await aShop();
    const file = withColumns(name, ...cells);

    expect(await shop.refusal(file)).toEqual([expect.stringContaining(`--map ${role}="${name}"`)]);
    await shop.import(file, mapping(`${role}=${name}`));
    expect(await shop.money()).toMatchObject({ grandTotal });
  });
});

describe("a file's own totals", () => {
  it.each(["Order Total", "Total Owed"])(
    "stop the import where %s shows a discount that no column has",
    async (name) => {
      const shop = await aShop();
      const file = withColumns(name, "20", "20", "24");

      expect(await shop.refusal(file)).toEqual([
        expect.stringMatching(/order "A" has 20, and we make it 25.*--ignore/),
      ]);
      await shop.import(file, { ignore: [name] });
      expect(await shop.money()).toMatchObject({ grandTotal: 55 });
    },
  );

  it("refuse a last row that is not the sum of the others", async () => {
    const shop = await aShop();

    expect(await shop.refusal(`${withColumns("Line Total", "20", "5", "30")}Total,,6,,,65\n`)).toEqual([
      expect.stringContaining('"65" is not 55, the sum of the rows above'),
    ]);
  });
});

describe("a total beside a marketplace's fees", () => {
  it.each(["Net", "Net amount", "Total"])("is no line's total if %s is the payout", async (name) => {
    const shop = await aShop();
    await shop.import(withColumns(`Selling Fee,${name}`, "-2,18", "-1,4", "-3,27"));

    expect(await shop.money()).toMatchObject({ total: 55, grandTotal: 55 });
  });

  it("still settles a discount if it is what the buyer paid", async () => {
    const shop = await aShop(withColumns("Selling Fee,Discount,Total", "-2,10,18", "-1,0,5", "-3,20,24"));

    expect(await shop.money()).toMatchObject({ total: 47 });
  });

  it("leaves an order of several items its own row in a ledger", async () => {
    const shop = await aShop(
      csv(
        "Transaction creation date,Type,Order number,Net amount,Payout status,Item ID,Item title,Quantity,Item subtotal,Postage and packaging,Final value fee,Gross transaction amount,Transaction currency,Description",
        "5 Mar 2024,Order,1,29,Funds sent,--,--,--,--,--,--,--,GBP,--",
        "5 Mar 2024,Order,1,--,--,91,Lamp,2,20,2,-3,22,GBP,--",
        "5 Mar 2024,Order,1,--,--,92,Bulb,1,9,2,-1,11,GBP,--",
        "6 Mar 2024,Postage label,1,-3,--,--,--,--,--,--,--,-3,GBP,Parcel",
      ),
    );

    expect(await shop.lines("description, unit_price, shipping, grand_total, currency")).toEqual([
      ["Lamp", "10", "4", "33", "GBP"],
      ["Bulb", "9", "4", "33", "GBP"],
    ]);
  });
});

describe("a file of more orders than are sampled", () => {
  const many = (...rows: string[]) =>
    Array.from({ length: 400 }, (_, at) => rows.map((row) => `${at},${row}`)).flat();

  it("is decided by the one order that tells two readings apart", async () => {
    const rows = many("MUG,1,100,2024-01-31,10,90", "TIN,1,1,2024-01-31,0,1");
    const shop = await aShop(csv(`${HEADER},Discount,Line Total`, ...rows, "Z,MUG,1,50,2024-01-31,10,40"));

    expect(await shop.money()).toMatchObject({ total: 400 * 91 + 40 });
  });

  it("is refused for the one order that contradicts its total", async () => {
    const [shop, rows] = [await aShop(), many("MUG,1,1,2024-01-31,2", "TIN,1,1,2024-01-31,2")];

    expect(await shop.refusal(csv(`${HEADER},Order Total`, ...rows, "Z,MUG,1,1,2024-01-31,2"))).toEqual([
      expect.stringContaining('in 1 of 401 orders: order "Z" has 2'),
    ]);
  });
});

describe("currencies on amounts", () => {
  it("refuse an order that has two", async () => {
    const shop = await aShop();

    expect(
      await shop.refusal(csv(HEADER, "A,MUG,1,EUR 10,2024-01-31", "A,TIN,1,JPY 1500,2024-01-31")),
    ).toEqual(['Line 3: order "A" has currency "JPY" here and "EUR" on an earlier line.']);
  });

  it.each([
    csv(HEADER, "A,MUG,1,€10,2024-01-31", "B,TIN,1,JPY 1500,2024-01-31"),
    csv(`${HEADER},Currency`, "A,MUG,1,10,2024-01-31,EUR", "B,TIN,1,1500,2024-01-31,JPY"),
  ])("get a total each in the summary", async (file) => {
    const shop = await aShop();

    expect(summarise(await shop.import(file), false).match(/Total: .*/g)).toEqual([
      "Total:      10 EUR",
      "Total:      1500 JPY",
    ]);
  });
});
