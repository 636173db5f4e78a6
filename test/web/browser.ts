import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import path from "node:path";
import { isDeepStrictEqual } from "node:util";
import { afterEach, expect } from "@jest/globals";
import { chromium, type Browser, type BrowserContextOptions, type Page } from "playwright-core";
import type { Api } from "../support/api.js";
import { eventually } from "../support/cli.js";
import { atEnd } from "../support/database.js";

const PATIENCE_SECONDS = 60;

export const ROW_HEIGHT = 40;
export const PHONE = { viewport: { width: 360, height: 740 }, hasTouch: true };

let browser: Promise<Browser> | undefined;
const open: { page: Page; problems: string[] }[] = [];

// Every test fails on a console message, an uncaught error or a request to another origin.
afterEach(async () => {
  const tabs = open.splice(0);
  await Promise.all(tabs.map(({ page }) => page.close()));
  expect(tabs.flatMap(({ problems }) => problems)).toEqual([]);
});

export function onPath(...names: string[]) {
  const found = (process.env.PATH ?? "")
    .split(path.delimiter)
    .flatMap((folder) => names.map((name) => path.join(folder, name)))
    .find(existsSync);
  if (!found) throw new Error(`The browser tests need ${names[0]} on PATH.`);
  return found;
}

async function launch() {
  const launched = await chromium.launch({
    executablePath: onPath("chromium", "chromium-browser", "google-chrome"),
    args: ["--disable-quic"],
    ignoreDefaultArgs: ["--hide-scrollbars"],
  });
  atEnd(() => launched.close());
  return launched;
}

export type Tab = Awaited<ReturnType<typeof aBlankTab>>;

export async function aTab(api: Api, address: string, options?: BrowserContextOptions) {
  const tab = await aBlankTab(api, options);
  await tab.page.goto(address);
  return tab;
}

export async function aBlankTab({ origin, url }: Api, options?: BrowserContextOptions) {
  const page = await (
    await (browser ??= launch())
  ).newPage({
    baseURL: origin,
    locale: "en-GB",
    timezoneId: "Pacific/Auckland",
    ...options,
  });
  page.setDefaultTimeout(PATIENCE_SECONDS * 1000);
  const problems: string[] = [];
  const requests: { operationName: string; variables: Record<string, unknown> }[] = [];
  open.push({ page, problems });
  page.on(
    "console",
    (message) => ["error", "warning"].includes(message.type()) && problems.push(message.text()),
  );
  page.on("pageerror", (error) => problems.push(error.message));
  page.on("request", (request) => {
    if (request.url() === url && request.method() === "POST") requests.push(request.postDataJSON());
  });
  await page.context().route(
    (address) => address.origin !== origin,
    (route) => {
      problems.push(`Fetched ${route.request().url()}`);
      return route.abort();
    },
  );

  const link = (name: string) => page.getByRole("link", { name, exact: true });
  const button = (name: string) => page.getByRole("button", { name, exact: true });
  const field = (label: string) =>
    page
      .locator("dialog, main:not(:has(dialog))")
      .getByLabel(label, { exact: true })
      .and(page.locator("input, select, textarea"))
      .last();
  /** The cells whose middles are in sight, from the top. */
  const column = (label: string) =>
    page.locator(`tbody:not([inert]) td[data-label="${label}"]`).evaluateAll((cells) =>
      cells
        .filter((cell) => {
          const { top, height } = cell.parentElement!.getBoundingClientRect();
          const header = document.querySelector("thead")!.getBoundingClientRect();
          const list = document.querySelector(".scroller")!.getBoundingClientRect();
          return top + height / 2 > Math.max(header.bottom, list.top) && top + height / 2 < list.bottom;
        })
        .map((cell) => (cell as HTMLElement).innerText),
    );
  return {
    page,
    link,
    button,
    field,
    /** Takes the GraphQL requests so far, each as its name and how it pages: "Order", "Lines page", "Lines after". */
    takeRequests: () =>
      requests
        .splice(0)
        .map(({ operationName, variables }) =>
          [operationName, ...["page", "after", "before"].filter((name) => variables[name])].join(" "),
        ),
    /** Takes the problems so far, for a test that causes some. */
    takeProblems: () => problems.splice(0),
    async enter(label: string, text: string) {
      await field(label).fill(text);
      await field(label).press("Enter");
    },
    /** Key by key from the field's first part, as `fill` cannot give a date that does not exist. */
    async typeDate(label: string, digits: string) {
      await field(label).click({ position: { x: 15, y: 15 } });
      await page.keyboard.type(digits);
      await page.keyboard.press("Enter");
    },
    /** Searches in a picker, and clicks the choice that starts with `choice`. */
    async pick(label: string, search: string, choice: string) {
      await field(label).fill(search);
      await page
        .locator(`[role=option]`)
        .filter({ hasText: new RegExp(`^${choice}`) })
        .click();
    },
    /** What is said under a field. */
    noteOn: (label: string) =>
      field(label).evaluate(
        (input) => input.closest(".field")!.querySelector(":is(.field, .picker) > small")?.textContent,
      ),
    /** What the last save said. */
    notice: () => page.locator(".notices p").last().innerText(),
    address: () => page.url().slice(origin.length),
    status: () => page.locator("main [role=status]").first().innerText(),
    alert: () => page.getByRole("alert").innerText(),
    column,
    top: async (label: string) => (await column(label))[0],
    facts: async (within = "main") =>
      Object.fromEntries(
        await page
          .locator(`${within} .facts > div`)
          .evaluateAll((facts) =>
            facts.map((fact) => [fact.firstChild!.textContent, fact.lastChild!.textContent]),
          ),
      ),
    /** Each as "Label£1.00 50%". */
    bars: () =>
      page
        .locator(".bars li")
        .evaluateAll((bars) =>
          bars.map((bar) => `${bar.textContent} ${(bar.lastChild as HTMLElement).style.width}`),
        ),
    /** Turns the wheel over the rows. */
    async wheel(pixels: number) {
      await page.locator(".scroller").hover();
      await page.mouse.wheel(0, pixels);
    },
    /** The pager as "First ‹ 1 [2] 3 › Last". */
    bar: () =>
      page
        .locator("nav[aria-label=Pages] a")
        .evaluateAll((links) =>
          links.map((a) => (a.ariaCurrent ? `[${a.textContent}]` : a.textContent)).join(" "),
        ),
    chooseFile: (name: string, text: string) =>
      page.locator("[type=file]").setInputFiles({ name, mimeType: "text/csv", buffer: Buffer.from(text) }),
    async download() {
      const [file] = await Promise.all([
        page.waitForEvent("download"),
        page.getByText("Download CSV").click(),
      ]);
      return { name: file.suggestedFilename(), text: await readFile(await file.path(), "utf8") };
    },
    /** Lets the server carry out an operation, and loses its replies until the returned function is called. */
    async loseReplies(operation: string) {
      let isLosing = true;
      await page.route("/graphql", (route) =>
        isLosing && route.request().postDataJSON().operationName === operation
          ? route.fetch().then(() => route.abort())
          : route.fallback(),
      );
      return () => void (isLosing = false);
    },
    /** Keeps an operation's requests from the server until the returned function is called. */
    async hold(operation: string) {
      let release = () => {};
      const released = new Promise<void>((resolve) => (release = resolve));
      await page.route("/graphql", async (route) => {
        if (route.request().postDataJSON().operationName === operation) await released;
        await route.fallback();
      });
      return release;
    },
  };
}

/** Waits for `look` to give `expected`, and fails with the difference if it never does. */
export async function sees(look: () => unknown, expected: unknown) {
  let seen: unknown;
  const matches = async () =>
    isDeepStrictEqual(structuredClone((seen = await look())), structuredClone(expected));
  await eventually(matches, { seconds: PATIENCE_SECONDS }).catch((error) => (seen ??= error));
  expect(seen).toEqual(expected);
}
