import { readFile } from "node:fs/promises";
import { expect, it } from "@jest/globals";
import { isEnumType } from "graphql";
import { schema } from "../../src/server/graphql/schema.js";
import { anApi } from "../support/api.js";
import { anOrder } from "../support/builders.js";

const page = await readFile("docs/querying.md", "utf8");
const api = await anApi();

it("answers the manual's curl request", async () => {
  const { number } = await anOrder(api, { lines: 2 });
  const [, route = "", name = "", value = "", body] =
    /^curl http:\/\/localhost:4000(\S+) -H '(.+): (.+)' \\\n +-d '(.+)'$/m.exec(page) ?? [];

  const response = await api.get(route, { method: "POST", headers: { [name]: value }, body });

  expect(await response.json()).toEqual({ data: { orders: { nodes: [{ number, total: "2" }] } } });
});

it("names every sort field and grouping", () => {
  const enums = Object.values(schema.getTypeMap()).filter(isEnumType);
  const values = enums
    .filter(({ name }) => /(SortField|Grouping)$/.test(name))
    .flatMap((type) => type.getValues());

  expect(values.length).toBeGreaterThan(20);
  expect(values.map(({ name }) => name).filter((name) => !page.includes(`\`${name}\``))).toEqual([]);
});

it.each([
  ["GRAPHQL_PARSE_FAILED", 400, "{"],
  ["GRAPHQL_VALIDATION_FAILED", 422, '{ orders(first: "two") { totalCount } }'],
  ["GRAPHQL_VALIDATION_FAILED", 422, "query A { __typename } query B { __typename }"],
  ["BAD_USER_INPUT", 422, "query ($n: Int!) { orders(first: $n) { totalCount } }"],
  ["BAD_USER_INPUT", 294, "{ orders(first: -1) { totalCount } }"],
  ["INVALID_CURSOR", 294, '{ orders(after: "x") { totalCount } }'],
])("lists %s, which comes with status %i", async (code, status, query) => {
  const reply = await api.send(query);

  expect([reply.errors?.[0]?.extensions?.code, reply.status]).toEqual([code, status]);
  expect(page).toContain(`| \`${code}\``);
});
