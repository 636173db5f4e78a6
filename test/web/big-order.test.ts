import { beforeAll, expect, it } from "@jest/globals";
import { vacuumAfterLoad } from "../../src/db/vacuum.js";
import { anApi } from "../support/api.js";
import { anOrder, aProduct, range } from "../support/builders.js";
import { aTab, PHONE, ROW_HEIGHT, sees, type Tab } from "./browser.js";

const LINES = 150_000;
const written = (number: number) => number.toLocaleString("en");

const api = await anApi({ PAGEBOUND_STATEMENT_TIMEOUT_MS: "60000" });
beforeAll(async () => {
  const { key, product } = await anOrder(api, { number: "BIG-1" });
  for (const name of ["Jug", "Vase"]) await aProduct(api, { name });
  await api.sql`
    insert into order_lines (order_id, line_number, product_id, quantity, unit_price, shipped_at)
    select ${key}, n, ${product.key}::int + n % 3, 1 + n % 48, n % 997,
           case when n % 10 < 7 then timestamptz '2025-01-01Z' + n % 20 * interval '1 day' end
    from generate_series(1, ${LINES}::int) n`;
  await vacuumAfterLoad(api.database.db);
}, 600_000);

async function aBigOrder(search = "", device = {}) {
  const tab = await aTab(api, `/orders/BIG-1${search}`, device);
  await sees(tab.status, `${written(LINES)} lines`);
  await sees(() => tab.page.getByRole("table").getAttribute("aria-busy"), "false");
  tab.takeRequests();
  return tab;
}

/** By the mouse, from the top of the scrollbar's track to its middle. Gives the index of the row that is then on top. */
async function dragToMiddle(tab: Tab) {
  const { page, address } = tab;
  const { x, y, width, height } = (await page.locator(".scroller").boundingBox())!;
  const before = address();
  await page.mouse.move(x + width - 7, y + 26);
  await page.mouse.down();
  await page.mouse.move(x + width - 7, y + height / 2, { steps: 8 });
  // Chromium drops a move that shares a frame with the one before, so the last is made again in a new frame.
  await page.evaluate(() => new Promise(requestAnimationFrame));
  await page.mouse.move(x + width - 7, y + height / 2);
  await page.mouse.up();
  await sees(() => address() !== before, true);
  return topIn(tab);
}

function topIn({ page }: Tab) {
  const { searchParams } = new URL(page.url());
  return Number(searchParams.get("row") ?? 50 * Number(searchParams.get("page")) - 49) - 1;
}

it.each([
  ["line_number", "line_number"],
  ["quantity", "quantity, line_number"],
  ["unit_price&direction=desc", "unit_price desc, line_number desc"],
  ["shipped_at&direction=desc", "shipped_at desc nulls last, line_number desc"],
  ["amount", "amount, line_number"],
  ["product_name", "name, line_number"],
])(
  "shows the right rows when the scrollbar is dragged to the middle, sorted by %s",
  async (sort, orderBy) => {
    const tab = await aBigOrder(`?sort=${sort}`);

    const top = await dragToMiddle(tab);

    expect(top / LINES).toBeCloseTo(0.5, 1);
    const expected = await api.sql`
    select line_number from order_lines join products using (product_id)
    order by ${api.sql.unsafe(orderBy)} offset ${top} limit 6`;
    await sees(
      async () => (await tab.column("Line")).slice(0, 6),
      expected.map(({ line_number }) => written(line_number)),
    );
    await sees(() => tab.page.getByRole("table").getAttribute("aria-busy"), "false");
    expect(tab.takeRequests().join()).toMatch(/^Lines page(,Lines (after|before))?$/);
    expect(await tab.page.locator("tr").count()).toBeLessThan(50);
  },
);

it("moves by the wheel's own length, and goes on by cursors either way", async () => {
  const tab = await aBigOrder("?row=100051");

  for (const [rows, top] of [
    [3, "100,054"],
    [20, "100,074"],
    [-20, "100,054"],
    [-20, "100,034"],
    [-20, "100,014"],
  ] as const) {
    await tab.wheel(rows * ROW_HEIGHT);
    await sees(tab.address, `/orders/BIG-1?row=${top.replace(",", "")}`);
    await sees(() => tab.top("Line"), top);
  }

  await sees(() => tab.page.getByRole("table").getAttribute("aria-busy"), "false");
  expect(tab.takeRequests()).toEqual(["Lines after", "Lines before"]);
});

it("neither skips nor repeats a row for keys and the wheel, on a throttled CPU", async () => {
  let top = 75_001;
  const tab = await aBigOrder(`?row=${top}`);
  await tab.page.locator(".scroller").focus();
  const screen = await tab.page.evaluate(
    () => document.querySelector(".scroller")!.clientHeight - document.querySelector("thead")!.offsetHeight,
  );
  const page = Math.floor(screen / ROW_HEIGHT);
  const press = (key: string) => () => tab.page.keyboard.press(key);
  await (
    await tab.page.context().newCDPSession(tab.page)
  ).send("Emulation.setCPUThrottlingRate", { rate: 6 });

  for (const [move, rows, times] of [
    [press("PageDown"), page, 1],
    [press("PageDown"), page, 12],
    [press("ArrowDown"), 1, 7],
    [() => tab.wheel(3 * ROW_HEIGHT), 3, 5],
    [press("PageUp"), -page, 15],
    [() => tab.wheel(-2 * ROW_HEIGHT), -2, 4],
    [press("ArrowUp"), -1, 3],
  ] as const) {
    for (let time = 0; time < times; time++) await move();
    top += rows * times;
    // The address is written once the list is at rest.
    await sees(() => topIn(tab), top - 1);
    await sees(
      async () => (await tab.column("Line")).slice(0, page),
      range(top, top + page - 1).map(written),
    );
  }
});

it("follows a finger row by row, and not by the scrollbar's scale", async () => {
  const tab = await aBigOrder("?row=75002", PHONE);
  const screen = await tab.page.context().newCDPSession(tab.page);
  const touch = (type: "touchStart" | "touchMove", y: number) =>
    screen.send("Input.dispatchTouchEvent", { type, touchPoints: [{ x: 200, y }] });

  // Three rows of 76 pixels, and the 15 that a finger moves before it scrolls.
  await touch("touchStart", 640);
  for (const step of range(1, 9)) await touch("touchMove", 640 - 27 * step);

  await sees(tab.address, "/orders/BIG-1?row=75005");
  expect(await tab.top("Line")).toBe("75,005");
});

it("reaches the last row by End, and the first by Home", async () => {
  const tab = await aBigOrder();
  await tab.button("Open line 1").focus();

  await tab.page.keyboard.press("End");
  await sees(async () => (await tab.column("Line")).at(-1), written(LINES));
  await tab.page.keyboard.press("Home");

  await sees(() => tab.top("Line"), "1");
  await sees(tab.address, "/orders/BIG-1");
});

it("reaches a page near the end in one request, and keeps the place at another page size", async () => {
  const tab = await aBigOrder();
  const page = LINES / 50 - 20;

  await tab.enter("Go to page", written(page));
  await sees(() => tab.top("Line"), written(LINES - 1049));
  expect([tab.address(), tab.takeRequests()]).toEqual([`/orders/BIG-1?page=${page}`, ["Lines page"]]);
  await tab.field("Rows").selectOption("25");

  await sees(tab.address, `/orders/BIG-1?page=${2 * page - 1}&size=25`);
  expect(await tab.top("Line")).toBe(written(LINES - 1049));
});

it("opens on the very row that the URL names, and stays there as the window changes", async () => {
  const page = LINES / 50;
  const tab = await aBigOrder(`?page=${page}`);

  for (const size of [{ width: 1280, height: 1200 }, PHONE.viewport, { width: 1280, height: 720 }]) {
    await sees(() => tab.top("Line"), written(LINES - 49));
    await tab.page.setViewportSize(size);
  }

  await sees(() => tab.top("Line"), written(LINES - 49));
  expect(tab.address()).toBe(`/orders/BIG-1?page=${page}`);
});
