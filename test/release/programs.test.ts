import { createHash } from "node:crypto";
import { readFile } from "node:fs/promises";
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
import { anOrder } from "../support/builders.js";
import { recorded, recordedJson } from "./recorded.js";
import { commandsAndFlags, exportedNames, settingNames } from "./surface.js";

const released: Record<"exports" | "commands" | "flags" | "settings" | "metrics", string[]> =
  await recordedJson("surface.json");
const api = await anApi();

const missingFrom = (present: string[], promised: string[]) =>
  promised.filter((name) => !present.includes(name));

describe("a program written against release 60b41fd still has", () => {
  it("every GraphQL field, argument and default", async () => {
    const before = buildSchema(await recorded("schema.graphql"));
    const now = buildClientSchema(await api.query(getIntrospectionQuery()));

    expect(findBreakingChanges(before, now)).toEqual([]);
    expect(
      findDangerousChanges(before, now).filter(({ type }) => type === "ARG_DEFAULT_VALUE_CHANGE"),
    ).toEqual([]);
  });

  it("every exported name", async () => {
    expect(missingFrom(await exportedNames("."), released.exports)).toEqual([]);
  });

  it("every command and flag", async () => {
    expect(missingFrom(await commandsAndFlags(".", released.commands), released.flags)).toEqual([]);
  });

  it("every setting", () => {
    expect(missingFrom(settingNames(serverSettings.and(storeSettings)), released.settings)).toEqual([]);
  });

  it("every metric", async () => {
    const served = (await (await api.get("/metrics")).text()).match(/(?<=^# TYPE ).+/gm)!;

    expect(missingFrom(served, released.metrics)).toEqual([]);
  });

  it.each([
    ["/healthz", "application/json"],
    ["/readyz", "application/json"],
    ["/orders/NUMBER/lines.csv", "text/csv"],
    ["/orders/NUMBER/lines.ndjson", "application/x-ndjson"],
  ])("the route %s", async (route, type) => {
    const { number } = await anOrder(api, { lines: 1 });
    const response = await api.get(route.replace("NUMBER", number));

    expect([response.status, (await response.blob()).type.split(";")[0]]).toEqual([200, type]);
  });
});

it.each(["0000_tables", "0001_triggers"])("has migration %s as it was released", async (name) => {
  const hash = createHash("sha256")
    .update(await readFile(`drizzle/${name}.sql`))
    .digest("hex");

  expect(await recorded("dump.sql")).toContain(hash);
});
