import { describe, expect, it } from "@jest/globals";
import { aShop, csv, HEADER } from "./shop.js";

const dated = (...dates: string[]) => csv(HEADER, ...dates.map((date, at) => `A-${at},MUG,1,2.50,${date}`));
const priced = (...prices: string[]) =>
  csv(HEADER, ...prices.map((price) => `A,MUG,1,"${price}",2024-01-31`));

describe("day or month first", () => {
  it("is decided by a date far down the file", async () => {
    const shop = await aShop(dated(...Array(3000).fill("01/02/2024"), "01/13/2024"));

    expect((await shop.lines("placed_at"))[0]).toEqual(["2024-01-02 00:00:00+00"]);
  });

  it("is asked for when nothing in the file decides it", async () => {
    const shop = await aShop();
    const file = dated("2024-01-31", "01/02/2024", "03/04/2024");

    expect(await shop.refusal(file)).toEqual([
      'Line 3, column "Date": "01/02/2024" could be 2024-02-01 or 2024-01-02, and nothing in the file says which. Pass --date-order dmy or --date-order mdy.',
    ]);
    await shop.import(file, { dateOrder: "dmy" });
    expect((await shop.lines("placed_at::date")).flat()).toEqual(["2024-01-31", "2024-02-01", "2024-04-03"]);
  });

  it("is asked for when the file uses both, and then settles only the ambiguous dates", async () => {
    const shop = await aShop();
    const file = dated("13/01/2024", "01/02/2024", "01/14/2024");

    expect(await shop.refusal(file)).toEqual([
      expect.stringContaining('the file uses both (line 2 has "13/01/2024", line 4 has "01/14/2024")'),
    ]);
    await shop.import(file, { dateOrder: "dmy" });
    expect((await shop.lines("placed_at::date")).flat()).toEqual(["2024-01-13", "2024-02-01", "2024-01-14"]);
  });

  it("refuses a flag that the file contradicts", async () => {
    const shop = await aShop();

    expect(await shop.refusal(dated("01/02/2024", "01/14/2024"), { dateOrder: "dmy" })).toEqual([
      'Line 3, column "Date": "01/14/2024" does not fit --date-order dmy.',
    ]);
  });
});

describe("the decimal mark", () => {
  it.each([
    ["2.50", ["1234", "2.5"]],
    ["2,50", ["1.234", "2.5"]],
  ])("is decided by a later %s", async (later, prices) => {
    const shop = await aShop(priced("1,234", later));

    expect((await shop.lines("unit_price")).flat()).toEqual(prices);
  });

  it("is asked for when nothing in the file decides it", async () => {
    const shop = await aShop();

    expect(await shop.refusal(priced("5", "1.234"))).toEqual([
      expect.stringMatching(/^Line 3, .* could be 1\.234 or 1234, .* --decimal point or --decimal comma\.$/),
    ]);
    await shop.import(priced("5", "1.234"), { decimal: "comma" });
    expect((await shop.lines("unit_price")).flat()).toEqual(["5", "1234"]);
  });
});

describe("--timezone", () => {
  it("applies to times with no offset, in summer and in winter", async () => {
    const file = dated("2024-01-31 09:00", "2024-07-31 09:00", "2024-07-31", "2024-07-31T09:00Z");
    const shop = await aShop(file, { timezone: "Europe/Berlin" });

    expect((await shop.lines("placed_at")).flat()).toEqual([
      "2024-01-31 08:00:00+00",
      "2024-07-31 07:00:00+00",
      "2024-07-30 22:00:00+00",
      "2024-07-31 09:00:00+00",
    ]);
  });

  it("must be a listed name", async () => {
    await expect(aShop(dated("2024-01-31"), { timezone: "UTC+2" })).rejects.toThrow(
      '--timezone "UTC+2" is unknown',
    );
  });
});
