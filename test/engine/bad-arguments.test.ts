import { expect, it } from "@jest/globals";
import { CursorCodec } from "../../src/engine/request/cursor.js";
import type { Ordering } from "../../src/engine/request/ordering.js";
import { LineCountDocument, LineIntervalsDocument, OrdersDocument } from "../generated/operations.js";
import { anApi } from "../support/api.js";
import { anOrder } from "../support/builders.js";

const api = await anApi();
const order = await anOrder(api, { lines: 3 });
const cursor = (await order.page({ first: 1 })).pageInfo.endCursor!;

const DAMAGED = "INVALID_CURSOR: after is not a valid cursor. Pass one back exactly as it came.";
const FOREIGN = "INVALID_CURSOR: after is a cursor of another connection, parent or sort.";
const PAGE_ALONE = "BAD_USER_INPUT: page does not combine with after, before or last. Give page and first.";

it.each([
  [{ first: 1001 }, "BAD_USER_INPUT: first must be from 0 to 1000, not 1001."],
  [{ last: -1 }, "BAD_USER_INPUT: last must be from 0 to 1000, not -1."],
  [{ page: 2, last: 1 }, PAGE_ALONE],
  [{ page: 1, after: cursor }, PAGE_ALONE],
  [{ page: 2, first: 0 }, "BAD_USER_INPUT: page needs a first of 1 or more."],
  [
    { orderBy: [{ field: "QUANTITY" as const }, { field: "QUANTITY" as const }] },
    "BAD_USER_INPUT: orderBy names QUANTITY twice.",
  ],
  [
    { filter: { description: { in: ["a\0"] } } },
    "BAD_USER_INPUT: The filter's in holds a NUL or half a surrogate pair, which no stored text has.",
  ],
  [{ after: "nonsense" }, DAMAGED],
  [{ after: cursor.slice(0, -1) }, DAMAGED],
  [{ after: `${cursor} ` }, DAMAGED],
  [{ after: cursor, orderBy: [{ field: "QUANTITY" as const }] }, FOREIGN],
  [{ after: cursor, orderBy: [{ field: "LINE_NUMBER" as const, direction: "DESC" as const }] }, FOREIGN],
])("refuses %j with one message", async (args, message) => {
  expect(await order.errors(args)).toEqual([message]);
});

it("refuses a cursor with any one character changed", async () => {
  const changed = [...cursor].map(
    (character, at) => cursor.slice(0, at) + (character === "A" ? "B" : "A") + cursor.slice(at + 1),
  );

  expect(await Promise.all(changed.map((after) => order.errors({ after })))).toEqual(
    changed.map(() => [DAMAGED]),
  );
});

it("refuses a cursor of another order or connection", async () => {
  const other = await anOrder(api, { lines: 3 });

  expect(await other.errors({ after: cursor })).toEqual([FOREIGN]);
  expect(await api.errors(OrdersDocument, { after: cursor })).toEqual([FOREIGN]);
});

it.each([
  ["SHIPPED_AT", "shippedAt", ["0000-01-01 00:00:00+00", "1"]],
  ["SHIPPED_AT", "shippedAt", ["2026-02-30 00:00:00+00", "1"]],
  ["SHIPPED_AT", "shippedAt", ["2026-02-01 00:00:00+99", "1"]],
  ["UNIT_PRICE", "unitPrice", ["1e999999", "1"]],
  ["UNIT_PRICE", "unitPrice", ["1); drop table orders; --", "1"]],
  ["QUANTITY", "quantity", ["1", "2147483648"]],
  ["QUANTITY", "quantity", [null, "1"]],
  ["QUANTITY", "quantity", ["1", "1\u00002"]],
] as const)("checks the values of a forged cursor for %s: %s %j", async (field, column, values) => {
  const ordering = [column, "lineNumber"].map((name) => ({
    column: { name },
    descending: false,
    nullsFirst: false,
  }));
  const after = new CursorCodec("OrderLine", [order.key], ordering as unknown as Ordering).encode(values);

  expect(await order.errors({ after, orderBy: [{ field }] })).toEqual([DAMAGED]);
});

it("refuses a count's or an interval's bad size", async () => {
  const { number } = await anOrder(api, { lines: 10_001 });

  expect(await api.errors(LineCountDocument, { number, upTo: -1 })).toEqual([
    "BAD_USER_INPUT: upTo must be 0 or more, not -1.",
  ]);
  expect(await api.errors(LineIntervalsDocument, { number, size: 0 })).toEqual([
    "BAD_USER_INPUT: size must be 1 or more, not 0.",
  ]);
  expect(await api.errors(LineIntervalsDocument, { number, size: 1 })).toEqual([
    "BAD_USER_INPUT: size 1 would make more than 10000 intervals. Use 2 or more.",
  ]);
});
