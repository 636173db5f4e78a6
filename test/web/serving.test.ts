import { expect, it } from "@jest/globals";
import { anApi } from "../support/api.js";

const api = await anApi();
const asBrowser = { headers: { accept: "text/html" } };

it.each(["/", "/orders", "/orders/SO-1?page=2", "/customers"])(
  "serves %s fresh, under a policy that allows only its own files",
  async (address) => {
    const { status, headers } = await api.get(address, asBrowser);

    expect([status, headers.get("cache-control")]).toEqual([200, "no-cache"]);
    expect(headers.get("content-security-policy")).toMatch(/^default-src 'none'(; [a-z-]+ '(self|none)')+$/);
  },
);

it("puts no policy in Sandbox's way", async () => {
  const { status, headers } = await api.get("/graphql", asBrowser);

  expect([status, headers.get("content-security-policy")]).toEqual([200, null]);
});

it("lets browsers keep the assets", async () => {
  const [script] = /\/assets\/[^"]+\.js/.exec(await (await api.get("/")).text())!;

  expect((await api.get(script)).headers.get("cache-control")).toBe("public, max-age=31536000, immutable");
});

it.each(["/assets/gone.js", "/assets/", "/nothing"])("does not answer %s with the page", async (address) => {
  const reply = await api.get(address, asBrowser);

  expect([reply.ok, reply.headers.get("content-type")]).toEqual([false, "application/json; charset=utf-8"]);
});
