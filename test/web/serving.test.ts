import { expect, it } from "@jest/globals";
import { anApi } from "../support/api.js";
import { anOrder } from "../support/builders.js";
import { aTab, sees } from "./browser.js";

const api = await anApi();
const asBrowser = { headers: { accept: "text/html" } };

it.each(["/", "/orders", "/orders/SO-1?page=2", "/customers/shop-1", "/products", "/import"])(
  "serves %s fresh, under a policy that allows only its own files",
  async (address) => {
    const { status, headers } = await api.get(address, asBrowser);

    expect([status, headers.get("cache-control")]).toEqual([200, "no-cache"]);
    expect(headers.get("content-security-policy")).toMatch(/^default-src 'none'(; [a-z-]+ '(self|none)')+$/);
  },
);

it.each([
  ["/customers/100%?size=5", "/customers/100%25?size=5"],
  ["/orders/caf%C3%A9-%ff", "/orders/caf%C3%A9-%25ff"],
  ["//elsewhere.example/%", "/elsewhere.example/%25"],
])("sends a browser on from %s, which is no valid address", async (address, location) => {
  const reply = await fetch(api.origin + address, { ...asBrowser, redirect: "manual" });

  expect([reply.status, reply.headers.get("location")]).toEqual([302, location]);
});

it("puts no policy in Sandbox's way", async () => {
  const { status, headers } = await api.get("/graphql", asBrowser);

  expect([status, headers.get("content-security-policy")]).toEqual([200, null]);
});

it("lets browsers keep the assets", async () => {
  const [script] = /\/assets\/[^"]+\.js/.exec(await (await api.get("/")).text())!;

  expect((await api.get(script)).headers.get("cache-control")).toBe("public, max-age=31536000, immutable");
});

it.each(["/assets/gone.js", "/assets/", "/nothing"])(
  "does not answer a program at %s with the page",
  async (address) => {
    const reply = await api.get(address);

    expect([reply.ok, reply.headers.get("content-type")]).toEqual([false, "application/json; charset=utf-8"]);
  },
);

it("sends under 200 kB of script, and needs no more for the chart or the import", async () => {
  await anOrder(api, { lines: 1 });
  const { page, status, button, link, bars } = await aTab(api, "/");
  const scripts = () =>
    page.evaluate(() =>
      (performance.getEntriesByType("resource") as PerformanceResourceTiming[])
        .filter(({ name }) => name.endsWith(".js"))
        .map(({ name, encodedBodySize }) => ({ name, bytes: encodedBodySize })),
    );
  await sees(status, "1 order");
  const first = await scripts();
  await page.route("/assets/*.js", (route) => route.abort());

  await button("Chart").click();
  await sees(async () => (await bars()).length, 1);
  await link("Import").click();
  await page.getByText("Drop files here").waitFor();

  const bytes = first.reduce((sum, script) => sum + script.bytes, 0);
  expect(bytes).toBeGreaterThan(0);
  expect(bytes).toBeLessThan(200_000);
  expect(await scripts()).toEqual(first);
});
