import { expect, it } from "@jest/globals";
import { readFile } from "node:fs/promises";
import { storeSettings } from "../../src/db/store.js";
import { identityIn } from "../../src/server/auth/tokens.js";
import { serverSettings } from "../../src/server/settings.js";
import { anApi } from "../support/api.js";
import { codeBlocksOf } from "../support/docs.js";

const PAGE = "docs/deployment.md";
const text = await readFile(PAGE, "utf8");
const api = await anApi({ PAGEBOUND_MAX_COST: "1" });

it("documents every setting, with its default", () => {
  const schema = serverSettings.and(storeSettings);
  const defaults: Record<string, unknown> = schema.parse({});
  // Parsing asks for every name, also for those that have no default.
  const names = new Set<string>();
  schema.parse(
    new Proxy({}, { get: (_, name) => void (/^[A-Z_]+$/.test(String(name)) && names.add(String(name))) }),
  );
  const rows = [...text.matchAll(/^\| `([A-Z_]+)` +\| (?:none|`(.+?)`) +\|/gm)];

  expect(rows.map(([, name, value = ""]) => `${name}=${value}`).sort()).toEqual(
    [...names].map((name) => `${name}=${defaults[name] ?? ""}`).sort(),
  );
});

it("documents every metric of its own", async () => {
  const served = (await (await api.get("/metrics")).text()).match(/(?<=^# TYPE )pagebound_\w+/gm);

  expect(text.match(/(?<=^\| `)pagebound_\w+/gm)?.sort()).toEqual(served!.sort());
});

it("reads its provider's claims as it says", async () => {
  const blocks = await codeBlocksOf(PAGE);
  const { code } = blocks.find(({ code }) => code.includes("export PAGEBOUND_JWKS_URL"))!;
  const exported = [...code.matchAll(/^export (\w+)=(.+)$/gm)].map(([, name, value]) => [name, value]);
  const settings = serverSettings.parse(Object.fromEntries(exported));
  const claims = JSON.parse(blocks.find(({ language }) => language === "json")!.code);

  expect(
    [claims, { ...claims, realm_access: { roles: [] } }].map((one) => identityIn(one, settings)),
  ).toEqual([{ role: "staff" }, { role: "customer", handle: "ann@shop.example" }]);
});

it("gives the cost that the server works out for its example", async () => {
  const example = (await codeBlocksOf(PAGE)).find(({ language }) => language === "graphql")!;
  const [, cost] = /^This costs .* = ([\d,]+):$/m.exec(text)!;

  expect((await api.send(example.code)).errors?.[0]?.extensions?.cost).toBe(Number(cost!.replace(",", "")));
});
