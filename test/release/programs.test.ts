import { expect, it } from "@jest/globals";
import { buildSchema, findBreakingChanges, findDangerousChanges } from "graphql";
import { createHash } from "node:crypto";
import { readdir, readFile } from "node:fs/promises";
import { storeSettings } from "../../src/db/store.js";
import { serverSettings } from "../../src/server/settings.js";
import { anApi } from "../support/api.js";
import { LATEST_RELEASE, RELEASES, unannounced } from "./recorded.js";
import { missingFrom, repliesTo, settingNames } from "./surface.js";

const surface = await LATEST_RELEASE.json("surface.json");
const api = await anApi();

it("names in the changelog each field, argument, enum value and default that has changed", async () => {
  const before = buildSchema(await LATEST_RELEASE.text("schema.graphql"));
  const now = buildSchema(await readFile("schema.graphql", "utf8"));
  const defaults = findDangerousChanges(before, now).filter(
    ({ type }) => type === "ARG_DEFAULT_VALUE_CHANGE",
  );
  // A description starts with what has changed, such as "OrderLine.quantity" or "Query.orders arg first".
  const names = [...findBreakingChanges(before, now), ...defaults].map(
    ({ description }) => /^(?:A required \w+ )?(?:\w+\.)?(\w+)/.exec(description)![1]!,
  );

  expect(await unannounced(names)).toEqual([]);
});

it("names in the changelog each setting and metric that is gone", async () => {
  const served = (await (await api.get("/metrics")).text()).match(/(?<=^# TYPE ).+/gm)!;
  const gone = [
    ...missingFrom(settingNames(serverSettings.and(storeSettings)), surface.settings),
    ...missingFrom(served, surface.metrics).map((metric) => metric.split(" ")[0]!),
  ];

  expect(await unannounced(gone)).toEqual([]);
});

it("answers on every route of the latest release", async () => {
  await api.query(`mutation {
    createProduct(input: { sku: "MUG", name: "Mug" }) { __typename }
    createOrder(input: { number: "A-1", lines: [{ sku: "MUG", quantity: 1, unitPrice: "2" }] }) { __typename }
  }`);

  expect(await repliesTo(api, Object.keys(surface.routes))).toEqual(surface.routes);
});

it.each(RELEASES)(
  "has the migrations of release $version as they were released",
  async ({ migrations, text }) => {
    const names = (await readdir("drizzle")).filter((name) => name.endsWith(".sql")).sort();
    const ledger = await text("dump.sql");

    for (const name of names.slice(0, migrations)) {
      const hash = createHash("sha256")
        .update(await readFile(`drizzle/${name}`))
        .digest("hex");

      expect([name, ledger.includes(hash)]).toEqual([name, true]);
    }
  },
);
