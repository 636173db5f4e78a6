import { describe, expect, it } from "@jest/globals";
import { columnOf, csv, HEADER, read, refusal, rowsOf } from "./files.js";

const dated = (...dates: string[]) => csv(HEADER, ...dates.map((date, at) => `A-${at},MUG,1,2.50,${date}`));
const priced = (...prices: string[]) =>
  csv(HEADER, ...prices.map((price) => `A,MUG,1,"${price}",2024-01-31`));

describe("day or month first", () => {
  it("is decided by a date far down the file", async () => {
    const file = dated(...Array(3000).fill("01/02/2024"), "01/13/2024");

    expect((await columnOf(file, "date"))[0]).toBe("2024-01-02");
  });

  it("is asked for when nothing in the file decides it", async () => {
    const file = dated("2024-01-31", "01/02/2024", "03/04/2024");

    expect(await refusal(file)).toEqual([
      'Line 3, column "Date": "01/02/2024" could be 2024-02-01 or 2024-01-02, and nothing in the file says which. Pass --date-order dmy or --date-order mdy.',
    ]);
    expect(await columnOf(file, "date", { dateOrder: "dmy" })).toEqual([
      "2024-01-31",
      "2024-02-01",
      "2024-04-03",
    ]);
  });

  it("is asked for when the file uses both, and then settles only the ambiguous dates", async () => {
    const file = dated("13/01/2024", "01/02/2024", "01/14/2024");

    expect(await refusal(file)).toEqual([
      expect.stringContaining('the file uses both (line 2 has "13/01/2024", line 4 has "01/14/2024")'),
    ]);
    expect(await columnOf(file, "date", { dateOrder: "dmy" })).toEqual([
      "2024-01-13",
      "2024-02-01",
      "2024-01-14",
    ]);
  });

  it("refuses a flag that the file contradicts", async () => {
    expect(await refusal(dated("01/02/2024", "01/14/2024"), { dateOrder: "dmy" })).toEqual([
      'Line 3, column "Date": "01/14/2024" does not fit --date-order dmy.',
    ]);
  });
});

describe("the decimal mark", () => {
  it.each([
    ["2.50", ["1234", "2.5"]],
    ["2,50", ["1.234", "2.5"]],
  ])("is decided by a later %s", async (later, prices) => {
    expect(await columnOf(priced("1,234", later), "Price")).toEqual(prices);
  });

  it("is asked for when nothing in the file decides it", async () => {
    expect(await refusal(priced("5", "1.234"))).toEqual([
      expect.stringMatching(/^Line 3, .* could be 1\.234 or 1234, .* --decimal point or --decimal comma\.$/),
    ]);
    expect(await columnOf(priced("5", "1.234"), "Price", { decimal: "comma" })).toEqual(["5", "1234"]);
  });

  it.each([
    ["Price,Currency", "12.990,CLP", "12990"],
    ["Price,Currency", '"1,500",jpy', "1500"],
    ["Price,Currency", "1.250,KWD", "1.25"],
    ["Price,Currency", '"1,250",TND', "1.25"],
    ["Price,Note", "₩15.000,", "15000"],
    ["Price,Note", "150.000 ₫,", "150000"],
  ])("is decided by the currency's decimals in %s: %s", async (names, cells, price) => {
    const file = await read(csv(`Order,SKU,Quantity,${names}`, `A,MUG,1.5,${cells}`));

    expect(file.rows("quantity, Price")).toEqual([["1.5", price]]);
    expect(file.notes).toEqual([expect.stringContaining("--decimal")]);
  });

  it("is decided by the currency in a column's name, and asked for where other prices go against that", async () => {
    const file = (...prices: string[]) => priced(...prices).replace("Price", "Price (JPY)");

    expect(await columnOf(file("1.500"), "Price (JPY)")).toEqual(["1500"]);
    expect(await refusal(file("1.500", "990.0"))).toEqual([expect.stringContaining("JPY has no decimals")]);

    expect(await columnOf(file("1.500", "990.0"), "Price (JPY)", { decimal: "point" })).toEqual([
      "1.5",
      "990",
    ]);
  });

  it("is not decided for prices by a quantity, which then does not contradict the flag", async () => {
    const file = csv("Order,SKU,Quantity,Price,Currency", "A,MUG,1.5,12.990,EUR");

    expect(await refusal(file)).toEqual([expect.stringContaining("could be 12.99 or 12990")]);
    expect(await rowsOf(file, "quantity, Price", { decimal: "comma" })).toEqual([["1.5", "12990"]]);
  });

  it("is decided for quantities by a price", async () => {
    expect(await columnOf(csv("Order;SKU;Quantity;Price", "A;MUG;1.500;2,50"), "quantity")).toEqual(["1500"]);
  });
});
