import { createHash } from "node:crypto";
import { readdir, readFile } from "node:fs/promises";
import { describe, expect, it } from "@jest/globals";
import {
  buildClientSchema,
  buildSchema,
  findBreakingChanges,
  findDangerousChanges,
  getIntrospectionQuery,
} from "graphql";
import { storeSettings } from "../../src/cli/store.js";
import { serverSettings } from "../../src/server/settings.js";
import { anApi } from "../support/api.js";
import { RELEASE_0_2, RELEASES, releasesSince } from "./recorded.js";
import { exportedNames, missingFrom, repliesTo, settingNames } from "./surface.js";

type Surface = Record<"exports" | "settings" | "metrics", string[]>;

const releases = await Promise.all(
  RELEASES.map(async (release) => ({ ...release, surface: (await release.json("surface.json")) as Surface })),
);
const api = await anApi();

describe.each(releases)("a program written against release $version still has", ({ surface, text }) => {
  it("every GraphQL field, argument and default", async () => {
    const before = buildSchema(await text("schema.graphql"));
    const now = buildClientSchema(await api.query(getIntrospectionQuery()));

    expect(findBreakingChanges(before, now)).toEqual([]);
    expect(
      findDangerousChanges(before, now).filter(({ type }) => type === "ARG_DEFAULT_VALUE_CHANGE"),
    ).toEqual([]);
  });

  it("every exported name", async () => {
    expect(missingFrom(await exportedNames("."), surface.exports)).toEqual([]);
  });

  it("every setting", () => {
    expect(missingFrom(settingNames(serverSettings.and(storeSettings)), surface.settings)).toEqual([]);
  });

  it("every metric", async () => {
    const served = (await (await api.get("/metrics")).text()).match(/(?<=^# TYPE ).+/gm)!;

    expect(missingFrom(served, surface.metrics)).toEqual([]);
  });
});

// Release 0.2.0 has all the routes of 0.1.0.
it.each(releasesSince(RELEASE_0_2))(
  "answers on every route of release $version as it did",
  async ({ json }) => {
    const { routes } = await json("surface.json");
    await api.query(`mutation {
    createProduct(input: { sku: "MUG", name: "Mug" }) { __typename }
    createOrder(input: { number: "A-1", lines: [{ sku: "MUG", quantity: 1, unitPrice: "2" }] }) { __typename }
  }`);

    expect(await repliesTo(api, Object.keys(routes))).toEqual(routes);
  },
);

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
