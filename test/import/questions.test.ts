import { expect, it } from "@jest/globals";
import type { Flags } from "../../src/import/options.js";
import { flag, type Answer, type BadInput } from "../../src/import/refusal.js";
import type { Content } from "./files.js";
import { aShop, csv, EMPTY, sample } from "./shop.js";

/** A file of orders on one day, each row with these columns. */
const orders = (names: string, ...rows: string[]) =>
  csv(`Date,Order,SKU,Quantity,${names}`, ...rows.map((row) => `2024-03-15,${row}`));
const aLine = (names: string, cells: string) => orders(`Price,${names}`, `A,MUG,1,10,${cells}`);

const REPEATABLE = ["map", "ignore", "status", "currency"];

/** The options for answers that are written as in a query string. */
function flagsOf(answers: Answer[]): Flags {
  const values = (option: string) => answers.filter((one) => one.option === option).map(({ value }) => value);
  return Object.fromEntries(
    answers.map(({ option, value }) => [option, REPEATABLE.includes(option) ? values(option) : value]),
  );
}

const TOTAL = "trim_scale(grand_total)";

// Each case: the file, what its message must name, the answers to take, and what is then stored.
// prettier-ignore
it.each<[string, Content | Promise<Content>, string, string, string, string[]]>([
  ["a total below the lines", sample("total-below-lines.csv"), '"V1" has 10', "ignore=Order Total", TOTAL, ["100", "10"]],
  ["a total above the lines", sample("total-above-lines.csv"), '"T1" has 17.5', "ignore=Order Total", TOTAL, ["10", "10"]],
  ["a vague total above its line", aLine("Total", "17.5"), "has 17.5", "map=amount=Total", TOTAL, ["17.5"]],
  ["a total that lines repeat", orders("Price,Total", "A,MUG,1,20,10", "A,TIN,1,30,10"), "has 10", "ignore=Total", TOTAL, ["50"]],
  ["a repeated total and no price", orders("Total", "A,MUG,1,9", "A,TIN,2,9"), "order's total", "map=amount=Total", TOTAL, ["18"]],
  ["a line's total against its discount", aLine("Discount %,Line Total", "10,5"), "has 5", "map=amount=Line Total", TOTAL, ["5"]],
  ["a discount above the price", aLine("Discount Amount", "15"), "takes 15", "ignore=Discount Amount", TOTAL, ["10"]],
  ["an amount beside a discount", orders("Amount,Discount Amount", "A,MUG,1,100,10"), "comes to 90", "map=grossAmount=Amount", TOTAL, ["90"]],
  ["a total beside shipping", orders("Total,Shipping", "A,MUG,1,14,4"), "may hold", "ignore=Shipping", TOTAL, ["14"]],
  ["a fee", sample("unread-fee.csv"), '"Gift wrap fee" has 3', "map=lineFee=Gift wrap fee", TOTAL, ["13"]],
  ["a fee beside shipping", aLine("Shipping,Pfand", "4,0.25"), '"Pfand"', "map=orderFee=Pfand", TOTAL, ["14.25"]],
  ["cents under an unknown name", aLine("Engraving", "3.50"), '"Engraving"', "map=lineFee=Engraving", TOTAL, ["13.5"]],
  ["a sign under an unknown name", aLine("Eco-part", "€2"), '"Eco-part"', "ignore=Eco-part", TOTAL, ["10"]],
  ["a gross payment beside shipping", orders("Gross,Fee,Shipping", "A,MUG,2,29,-1,5"), "may hold", "ignore=Shipping", TOTAL, ["29"]],
  ["an order's subtotal beside a product's total", orders("Price,Product Total Price,Subtotal (ex tax),Order Total", "A,MUG,2,12,24,34,39", "A,TIN,1,10,10,34,39"), "we make it 34", "ignore=Order Total", TOTAL, ["34"]],
  ["a coupon", aLine("Coupon", "2"), '"Coupon"', "map=orderDiscount=Coupon", TOTAL, ["8"]],
  ["tax that is included", sample("tax-unsettled.csv"), '"X1"', "tax=included", TOTAL, ["12"]],
  ["tax that is added", sample("tax-unsettled.csv"), '"X1"', "tax=added", TOTAL, ["14"]],
  ["a rate of tax", aLine("Tax Rate", "20%"), '"Tax Rate"', "ignore=Tax Rate", TOTAL, ["10"]],
  ["a refund that adds", orders("Price,Type", "A,MUG,1,10,Sale", "A,MUG,1,4,Refund"), "Line 3", "refunds=subtract", TOTAL, ["6"]],
  ["two signs", sample("two-signs.csv"), '"kr"', "currency=$=USD&currency=kr=SEK", "currency", ["USD", "SEK"]],
  ["a sign beside another currency", orders("Price", "A,MUG,1,$1", "B,MUG,1,€1"), '"$"', "currency=$=CAD", "currency", ["CAD", "EUR"]],
  ["a sign against its order's currency", orders("Price,Currency", "A,MUG,1,$1,EUR"), '"$"', "currency=$=EUR", "currency", ["EUR"]],
  ["a column of currencies", aLine("Billed in", "CHF"), '"CHF"', "map=currency=Billed in", "currency", ["CHF"]],
  ["a column of dates", sample("unread-date.csv"), '"2020-03-15"', "map=date=Wann", "placed_at::date", ["2020-03-15"]],
  ["an order of two dates", `${aLine("Note", "")}2023-03-15,A,TIN,1,1,`, '"2023-03-15"', "prefer=last", "placed_at::date", ["2023-03-15"]],
  ["an order of two statuses", orders("Price,Status", "A,MUG,1,1,paid", "A,TIN,1,1,void"), '"cancelled"', "prefer=first", "status", ["PAID"]],
  [
    "phrases that are no status",
    sample("status-phrases.csv"),
    '"Refund denied"',
    "status=Refund denied=paid&status=Cancellation requested=open",
    "status",
    ["CANCELLED", "SHIPPED", "PAID", "OPEN"],
  ],
  ["namesakes", sample("namesakes.csv"), '"Canada"', "customers=apart", "(select handle from customers c where c.customer_id = orders.customer_id)", ["John Smith", "John Smith (Canada)"]],
  ["a number with two names", orders("Price,Customer ID,Customer", "A,MUG,1,1,7,Ann", "B,MUG,1,1,7,Bob"), '"Bob"', "customers=same", "(select count(*) from customers)", ["1", "1"]],
  ["a backslash before a quote", sample("backslash-quote.csv"), "backslash", "quotes=backslash", TOTAL, ["28", "12"]],
  ["two stray quotes", orders("Price", 'A,"Big rug,1,3', "B,Tin,1,2", 'C,Tin 9",1,1'), "Line 2", "quotes=none", TOTAL, ["3", "2", "1"]],
])("asks about %s, and stores what the answer says", async (_, content, named, query, column, values) => {
  const [shop, file] = [await aShop(), await content];
  const answers = [...new URLSearchParams(query)].map(([option, value]) => ({ option, value }));
  const refusal: BadInput = await shop.import(file).catch((error) => error);
  const questions = refusal.given.filter((problem) => typeof problem !== "string");

  expect(await shop.counts()).toEqual(EMPTY);
  expect(refusal.message).toContain(named);
  expect(refusal.message).toContain(flag(questions[0]!.answers[0]!));
  expect(questions.flatMap((question) => question.answers)).toEqual(
    expect.arrayContaining(answers.map((answer) => expect.objectContaining(answer))),
  );
  await shop.import(file, flagsOf(answers));
  expect((await shop.orders(column)).flat()).toEqual(values);
});

it("asks about two files whose signs name no one currency, and not about one", async () => {
  const [shop, dollars] = [await aShop(), orders("Price", "A,MUG,1,$1")];

  await expect(shop.importAll([dollars, orders("Price", "B,MUG,1,1 kr")])).rejects.toThrow("--currency kr=");
  await shop.import(dollars);
  await shop.import(orders("Price", "B,MUG,1,$1"), { currency: ["cad"] });
  expect((await shop.orders("currency")).flat()).toEqual([null, "CAD"]);
});

it("only notes a refunded amount", async () => {
  const shop = await aShop();

  expect(await shop.import(await sample("unread-fee.csv"), { ignore: ["Gift wrap fee"] })).toMatchObject({
    notes: ['"Refunded Amount" is not taken off the orders\' totals.'],
    warnings: [],
  });
});

it.each([
  [
    "Phone,Province,Profit,Shipping Company,Unit Cost,Rating,Latitude,Age,Weight",
    "+44 7700 900123,Ontario,3.50,DHL,6.50,4.25,51.51,33,0.25",
  ],
  ["Shelf,Cotton", "R12,12.50%"],
  ["Engraving,Line Total", "3.50,10"],
])("asks nothing about %s", async (names, cells) => {
  const shop = await aShop(aLine(names, cells));

  expect(await shop.money()).toMatchObject({ grandTotal: 10 });
});
