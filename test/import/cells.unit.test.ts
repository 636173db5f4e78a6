import { describe, expect, it } from "@jest/globals";
import { columnOf, csv, HEADER, ordersWith, read, refusal, rowsOf } from "./files.js";

describe("bad values", () => {
  it.each([
    [",MUG,1,1,2024-01-31", '"Order": there is no value.'],
    [
      "5.36365E+11,MUG,1,1,2024-01-31",
      '"Order": "5.36365E+11" is a long number that a spreadsheet has rounded.',
    ],
    ["A,,1,1,2024-01-31", '"SKU": there is no value.'],
    ["A,MUG,1,n\u00a0a\u200b,2024-01-31", '"Price": "n\\u00a0a\\u200b" is not a number.'],
    ["A,M\0G,1,1,2024-01-31", '"SKU": "M\\u0000G" holds a NUL character'],
    [`A,${"x".repeat(256)},1,1,2024-01-31`, `"SKU": "${"x".repeat(60)}…" is longer than 255 characters.`],
    ["A,MUG,0.1234567,1,2024-01-31", '"Quantity": "0.1234567" has more than 6 decimal places.'],
    ["A,MUG,2147483648,1,2024-01-31", '"Quantity": "2147483648" is too large to store.'],
    ["A,MUG,1,free,2024-01-31", '"Price": "free" is not a number.'],
    ["A,MUG,1,0.1234567,2024-01-31", '"Price": "0.1234567" has more than 6 decimal places.'],
    ["A,MUG,1,1e18,2024-01-31", '"Price": "1e18" has more than 18 digits before the decimal point.'],
    ["A,MUG,1,1,2024-02-30", '"Date": "2024-02-30" is not a date such as'],
    ["A,MUG,1,1,4535", '"Date": "4535" is not a date such as'],
    ["A,MUG,1,1,2024-01-31 09:00:00.1234567", '"Date": "2024-01-31 09:00:00.1234567" is finer than'],
  ])("gives the line, column and value in %j", async (row, problem) => {
    expect(await refusal(csv(HEADER, row))).toEqual([expect.stringContaining(`Line 2, column ${problem}`)]);
  });

  it("counts titles, empty rows and line breaks inside quotes as lines", async () => {
    const file = ["Sales", HEADER, "", 'A,"TWO\r\nLINES",1,1,2024-01-31', "A,MUG,x,1,2024-01-31"].join(
      "\r\n",
    );

    expect(await refusal(file)).toEqual(['Line 6, column "Quantity": "x" is not a number.']);
  });
});

describe("text", () => {
  it.each([
    ['="0042"', "0042"],
    ['"=""0042"""', "0042"],
    ["'=1+1", "=1+1"],
    ["'-2'", "-2"],
    ['"Retro" mug', '"Retro" mug'],
  ])("written %s is read as %s", async (cell, text) => {
    const file = csv(`${HEADER},Description`, `${cell},MUG,1,1,2024-01-31,${cell}`);

    expect(await rowsOf(file, "number, description")).toEqual([[text, text]]);
  });
});

describe("a spreadsheet's errors in a CSV file", () => {
  it.each(["#REF!", "#NAME?", "#¡VALOR!", "########"])("refuse a customer called %s", async (error) => {
    expect(await refusal(ordersWith("Customer", error))).toEqual([
      expect.stringContaining("is a spreadsheet's error"),
    ]);
  });

  it.each(["#N/A", "#NV"])("give no value for %s, with a warning", async (error) => {
    const file = await read(ordersWith("Customer,Category", `${error},#1!`));

    expect(file.rows("name, category")).toEqual([[null, "#1!"]]);
    expect(file.warnings).toEqual([
      `Column "Customer" has ${error} in some rows, which was read as no value.`,
    ]);
  });

  it("are passed over below the last order, but an amount there is not", async () => {
    const file = csv(`${HEADER},Total`, "A,MUG,1,5,2024-01-31,5", ",,,#N/A,,#VALUE!", ",,,,,$0.00");

    expect(await columnOf(file, "number")).toEqual(["A"]);
    expect(await refusal(`${file},,,,,7\n`)).toContain('Line 5, column "Order": there is no value.');
  });
});

describe("long text", () => {
  const long = "Boots, ".repeat(2000).replaceAll(",", "");

  it.each([
    ["Category", "category"],
    ["Country", "country"],
    ["Customer Name", "name"],
    ["Billing Last Name", "name"],
    ["Email", "email"],
  ])("is cut in %s, with a warning", async (column, value) => {
    const file = await read(ordersWith(`Customer ID,${column}`, `7,${long}`));

    expect(file.rows(value)).toEqual([[`${long.slice(0, 254)}…`]]);
    expect(file.warnings).toEqual([`Column "${column}" has text that was cut to 255 characters.`]);
  });

  it("does not make one customer of two whose names are their only key", async () => {
    const [first, second] = await columnOf(ordersWith("Customer", `${long}A`, `${long}B`), "name");

    expect(first).not.toBe(second);
    expect(first).toHaveLength(255);
  });

  it.each(["Customer ID", "Email"])("is refused in the key %s", async (column) => {
    expect(await refusal(ordersWith(column, long))).toEqual([expect.stringContaining("is longer than 255")]);
  });
});

describe("a customer", () => {
  it.each([
    ["Customer", "name"],
    ["Customer ID", "handle"],
  ])("has one spelling in %s, whatever its spaces and accents", async (column, value) => {
    const spellings = [
      "Café\u00a0Nord",
      "Café\u202fNord",
      "Café\u3000Nord",
      "Café \tNord",
      "Cafe\u0301 Nord\u200b",
    ];

    expect(await columnOf(ordersWith(column, ...spellings, "\u200b"), value)).toEqual([
      ...spellings.map(() => "Café Nord"),
      null,
    ]);
  });
});

describe("a status", () => {
  it.each([
    ["Payment Status,Shipping Status", "paid,delivered", "SHIPPED"],
    ["payment_state,Delivery Status", "paid,returned", "CANCELLED"],
    ["Status,Payment Status", "open,refunded", "CANCELLED"],
    ["Payment Status", "Completed", "PAID"],
    ["Status,Paid", "new,yes", "PAID"],
    ["Status,Cancelled?", "paid,yes", "CANCELLED"],
    ["Estado,Situação", "SP,Entregue", "SHIPPED"],
    ["Zahlungsstatus,Versandstatus", "bezahlt,nicht versandt", "PAID"],
  ])("is read from %s: %s", async (names, cells, status) => {
    expect(await columnOf(ordersWith(names, cells), "status")).toEqual([status]);
  });

  it("asks once about each phrase that it does not know, and takes --status for it", async () => {
    const file = ordersWith("Fulfillment Status", "lost", "gone", "Lost");

    expect(await refusal(file)).toEqual([
      expect.stringContaining("--status lost="),
      expect.stringContaining("--status gone="),
    ]);
    expect(await columnOf(file, "status", { status: ["LOST=cancelled", "gone=shipped"] })).toEqual([
      "CANCELLED",
      "SHIPPED",
      "CANCELLED",
    ]);
  });

  it("is the name of a column of yes and no, where --map says so", async () => {
    const file = ordersWith("is_cancelled", "yes", "no");

    expect(await columnOf(file, "status", { map: ["status=is_cancelled"] })).toEqual(["CANCELLED", "OPEN"]);
  });
});

describe("a ledger", () => {
  const ledger = (...rows: string[]) =>
    csv(
      "Date,Transaction Type,Order number,Item title,Quantity,Item subtotal",
      ...rows.map((row) => `2024-03-05,${row}`),
    );

  it("leaves out rows that are no sale, and names their types", async () => {
    const file = await read(
      ledger(
        "Payout,--,--,--,--",
        "Order,1,Lamp,1,20",
        "Other fee,1,Lamp,1,-2",
        "Top-up,,,,9",
        "Exchange,2,Lamp,1,5",
      ),
    );

    expect(file.rows("number, Item subtotal")).toEqual([
      ["1", "20"],
      ["2", "5"],
    ]);
    expect(file.notes).toEqual([
      expect.stringContaining('3 rows of types that are not sales: "Payout", "Other fee", "Top-up".'),
    ]);
  });

  it("keeps a refund as a line, of one unit if it has no quantity, and asks about one with no price", async () => {
    const file = ledger("Sale,1,Lamp,2,40", "Refund,1,Lamp,-1,-20", "Refund,1,--,--,-5");

    expect(await rowsOf(file, "sku, quantity, Item subtotal")).toEqual([
      ["Lamp", "2", "40"],
      ["Lamp", "-1", "-20"],
      ["Refund", "1", "-5"],
    ]);
    expect(await refusal(ledger("Refund,1,Lamp,--,--"))).toEqual([expect.stringContaining("--refunds skip")]);
  });

  it("is not seen in a column of products' types", async () => {
    expect(await columnOf(ordersWith("Type", "Transfer", "Service fee"), "number")).toEqual(["0", "1"]);
  });

  it("is priced by its gross amount", async () => {
    expect(await rowsOf(csv("Order,SKU,Quantity,Gross,Fee,Net", "1,MUG,1,20,-2,18"), "Gross, Net")).toEqual([
      ["20", undefined],
    ]);
  });

  it("has no price in its payout, and the refusal says so", async () => {
    expect(await refusal(csv("Order,SKU,Quantity,Net amount,Fee", "1,MUG,1,18,-2"))).toContainEqual(
      expect.stringContaining('"Net amount" will not do if it is what was paid out after fees'),
    );
  });
});
