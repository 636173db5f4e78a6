import { describe, expect, it } from "@jest/globals";
import type { IterationStrategy } from "../../src/index.js";
import { connect } from "../../src/db/connect.js";
import {
  orderConnection as orders,
  orderLineConnection as orderLines,
  orderLineDetailConnection as orderLineDetails,
} from "../../src/api/index.js";
import { anApi } from "../support/api.js";
import { anOrder, range } from "../support/builders.js";
import { atEnd } from "../support/database.js";

const api = await anApi();
// With one connection, anything that an iteration holds on to blocks the next statement.
const db = await connect(api.database.url, { size: 1 });
atEnd(() => db.$client.end({ timeout: 0 }));
const context = { db, viewer: { role: "staff" } } as const;

type Options = NonNullable<Parameters<typeof orderLines.iterate>[1]>;

async function someLines(lines: NonNullable<Parameters<typeof anOrder>[1]>["lines"], usual: Options = {}) {
  const order = await anOrder(api, { lines });
  const parent = { orderId: BigInt(order.key) };
  const iterate = (options: Options = {}) =>
    orderLines.iterate(context, { parent, pageSize: 3, ...usual, ...options });
  return { ...order, parent, iterate };
}

async function collect<Item>(items: AsyncIterable<Item>, onEach: (item: Item) => unknown = () => {}) {
  const all = [];
  for await (const item of items) {
    all.push(item);
    await onEach(item);
  }
  return all;
}

async function lineNumbers(...args: Parameters<typeof collect<{ lineNumber: number }>>) {
  return (await collect(...args)).map(({ lineNumber }) => lineNumber);
}

async function sessionState() {
  const [{ idle, cursors }] = await db.$client`
    select now() = statement_timestamp() as idle, (select count(*)::int from pg_cursors where name <> '') as cursors`.simple();
  return { idle, cursors };
}

describe.each(["interval", "keyset", "scroll", "offset", "all"] as const)("the %s strategy", (strategy) => {
  it.each([0, 1, 3, 9, 10])("gives each of %i lines once", async (count) => {
    const { iterate } = await someLines(count, { strategy });

    expect(await lineNumbers(iterate())).toEqual(range(1, count));
  });

  it("follows a sort with ties and nulls, and a filter", async () => {
    const days = [2, null, 1, null, 3, 1, null, 2];
    const lines = days.map((day, index) => ({ shipped_at: day && `2026-01-0${day}Z`, quantity: index }));
    const { iterate } = await someLines(lines, { strategy, pageSize: 2 });
    const orderBy = [{ field: "SHIPPED_AT", direction: "DESC", nulls: "LAST" }] as const;

    expect(await lineNumbers(iterate({ orderBy, filter: { quantity: { gt: 0 } } }))).toEqual([
      5, 8, 6, 3, 7, 4, 2,
    ]);
  });

  it("frees everything when the loop is left, and resumes after the last line that it gave", async () => {
    const { iterate } = await someLines(10, { strategy });
    const first = iterate();
    for await (const { lineNumber } of first) if (lineNumber === 4) break;

    expect(await sessionState()).toEqual({ idle: true, cursors: 0 });
    expect(await lineNumbers(iterate({ after: first.cursor }))).toEqual(range(5, 10));
  });

  it("stops with the signal's reason, and frees everything", async () => {
    const { iterate } = await someLines(10, { strategy });
    const controller = new AbortController();
    const met: number[] = [];
    const walk = collect(iterate({ signal: controller.signal }), ({ lineNumber }) => {
      if (met.push(lineNumber) === 2) controller.abort("enough");
    });

    await expect(walk).rejects.toBe("enough");
    expect(met).toEqual([1, 2]);
    expect(await sessionState()).toEqual({ idle: true, cursors: 0 });
  });

  it("gives a line with details as one item", async () => {
    const { key, parent } = await someLines(4);
    await api.sql`
      insert into order_line_details
      select ${key}, line, n, 'Batch', line || '.' || n from unnest(array[2, 4]) line, generate_series(1, line) n`;
    const include = { details: orderLineDetails };
    const lines = await collect(orderLines.iterate(context, { parent, strategy, pageSize: 3, include }));

    expect(lines.map(({ details }) => details.map(({ value }) => value))).toEqual([
      [],
      ["2.1", "2.2"],
      [],
      ["4.1", "4.2", "4.3", "4.4"],
    ]);
  });
});

it.each(["interval", "keyset"] as const)(
  "%s holds no connection between pages, and meets each untouched line once while others change",
  async (strategy) => {
    const { key, product, iterate } = await someLines(range(1, 12).map((n) => ({ line_number: n * 10 })));
    const met = await lineNumbers(
      iterate({ strategy }),
      ({ lineNumber }) =>
        lineNumber % 10 === 0 &&
        db.$client`
          with gone as (delete from order_lines where order_id = ${key} and line_number <= ${lineNumber})
          insert into order_lines (order_id, line_number, product_id, quantity, unit_price)
          values (${key}, ${lineNumber + 61}, ${product.key}, 1, 1)`,
    );

    expect(met.filter((n) => n % 10 === 0)).toEqual(range(1, 12).map((n) => n * 10));
    expect(met).toEqual([...new Set(met)].sort((a, b) => a - b));
  },
);

it("scrolls through one snapshot, details included", async () => {
  const { key, parent } = await someLines(9);
  await api.sql`insert into order_line_details values (${key}, 9, 1, 'Batch', 'A')`;
  const include = { details: orderLineDetails };
  const lines = await collect(
    orderLines.iterate(context, { parent, strategy: "scroll", pageSize: 2, include }),
    () => api.sql`delete from order_lines where order_id = ${key}`,
  );

  expect(lines.map(({ details }) => details.length)).toEqual([0, 0, 0, 0, 0, 0, 0, 0, 1]);
});

it("gives whole rows, with exact values", async () => {
  const line = { quantity: 3, unit_price: "9999999999999999.01", shipped_at: "2026-01-01 00:00:00.000001Z" };
  const { iterate, key, product } = await someLines([line]);

  expect(await collect(iterate())).toEqual([
    {
      orderId: BigInt(key),
      lineNumber: 1,
      productId: BigInt(product.key),
      quantity: 3,
      unitPrice: "9999999999999999.01",
      ownAmount: null,
      amount: "29999999999999997.03",
      shippedAt: "2026-01-01 00:00:00.000001+00",
      description: null,
    },
  ]);
});

it("gives pages of 2,000 unless told otherwise", async () => {
  const { iterate } = await someLines(4500, { pageSize: undefined });

  expect((await collect(iterate().pages())).map((page) => page.length)).toEqual([2000, 2000, 500]);
});

it("counts when first asked, and remembers", async () => {
  const { iterate, deleteLine } = await someLines(5);
  const iteration = iterate();
  await deleteLine(1);
  const first = await iteration.count();
  await deleteLine(2);

  expect([first, await iteration.count()]).toEqual([4, 4]);
});

it("reports progress with cursors that GraphQL takes too", async () => {
  const order = await someLines(7);
  const reports: { rows: number; cursor: string }[] = [];
  await collect(order.iterate({ onProgress: (progress) => reports.push(progress) }));

  expect(reports.map(({ rows }) => rows)).toEqual([3, 6, 7]);
  expect(await order.lineNumbers({ after: reports[0]!.cursor })).toEqual([4, 5, 6, 7]);
});

it("takes a strategy of the caller's own", async () => {
  const firstTwo: IterationStrategy = async function* (source) {
    yield await source.read({ after: source.start, limit: 2 });
  };
  const { iterate } = await someLines(5);

  expect(await lineNumbers(iterate({ strategy: firstTwo }))).toEqual([1, 2]);
});

it("goes through every order's lines when no parent is named", async () => {
  const [a, b] = [await someLines([{ quantity: -7 }, { quantity: -7 }]), await someLines([{ quantity: -7 }])];
  const lines = await collect(orderLines.iterate(context, { filter: { quantity: { eq: -7 } }, pageSize: 2 }));

  expect(lines.map(({ orderId, lineNumber }) => `${orderId}/${lineNumber}`)).toEqual([
    `${a.key}/1`,
    `${a.key}/2`,
    `${b.key}/1`,
  ]);
});

it("keeps to the scope", async () => {
  const { parent } = await someLines(3);
  const stranger = { db, viewer: { role: "customer", customerId: 1n } } as const;

  expect(await collect(orderLines.iterate(stranger, { parent }))).toEqual([]);
  expect(await orders.iterate(stranger).count()).toBe(0);
});

it.each([
  [{ pageSize: 0 }, "pageSize must be 1 or more, not 0."],
  [{ strategy: "fast" }, 'There is no strategy "fast". There are: interval, keyset, scroll, offset, all.'],
  [{ after: "nonsense" }, "after is not a valid cursor. Pass one back exactly as it came."],
  [{ parent: undefined }, "Connection OrderLine: the parent needs a valid orderId."],
  [{ include: { orders } }, "Connection OrderLine cannot include Order, whose parent is not its key."],
])("refuses %p", async (options, message) => {
  const { iterate } = await someLines(1);

  await expect(async () => collect(iterate(options as Options))).rejects.toThrow(message);
});
