import { expect, it } from "@jest/globals";
import { anApi, WITH_AUTH } from "../support/api.js";
import { anOrder } from "../support/builders.js";
import { eventually } from "../support/cli.js";
import { aDatabase } from "../support/database.js";
import { aRawRequest } from "./raw-request.js";

const database = await aDatabase();
const query = "{ __typename }";
const lines = (first: number) =>
  `{ order(number: "LONG") { orderLines(first: ${first}) { nodes { description } } } }`;
const atLimit = (bytes: number) =>
  `This caller is at its limit of ${bytes} bytes held for requests and replies (PAGEBOUND_CALLER_SHARE of PAGEBOUND_MAX_HELD_BYTES).`;

async function aServerHolding(bytes: number) {
  const api = await anApi({ ...WITH_AUTH, PAGEBOUND_MAX_HELD_BYTES: `${bytes}` }, database);
  const other = await api.asStaff();
  return { api, other, held: () => other.gauge("held_bytes") };
}

it("counts a reply against its caller until it is read or given up, and serves others meanwhile", async () => {
  const { api, other, held } = await aServerHolding(20_000_000);
  await anOrder(api, { number: "LONG", lines: 1000 });
  await api.sql`update order_lines set description = repeat('x', 10000)`;
  const token = await api.tokenFor({ role: "staff" });
  const post = () => aRawRequest(api, { token, query: lines(1000) });
  const unread = post();
  await unread.head();

  expect(await post().whole()).toContain(atLimit(16_000_000));
  expect(await other.errors(lines(100))).toEqual([]);
  unread.hangUp();
  await eventually(async () => (await held()) === 0);
});

it("counts a body that stalls against those with no token, and serves others meanwhile", async () => {
  const { api, other, held } = await aServerHolding(500_000);
  const stall = (length: number) =>
    aRawRequest(api, { query, variables: { text: "x".repeat(length) }, withheld: 1 });
  const first = stall(19_000);
  await eventually(async () => (await held()) > 333_000);

  expect(await stall(4000).whole()).toMatch(/^HTTP\/1.1 503 /);
  expect(await other.errors(query, { text: "x".repeat(4000) })).toEqual([]);
  first.hangUp();
  await eventually(async () => (await held()) === 0);
});

it("weighs a body by what it may take once parsed", async () => {
  const { api, held } = await aServerHolding(500_000);
  const send = (length: number) =>
    aRawRequest(api, { query, variables: { value: Array(length).fill({}) } }).whole();

  expect(await send(1000)).toContain('{"data":{"__typename":"Query"}}');
  expect(await send(6900)).toContain(atLimit(400_000));
  await eventually(async () => (await held()) === 0);
});

it.each([
  ["an unknown route", 404, { path: "/other" }],
  ["a bad token", 401, { token: "bad" }],
])("does not wait for the body sent to %s", async (_name, status, sending) => {
  const { api } = await aServerHolding(500_000);

  expect(await aRawRequest(api, { query, withheld: 1, ...sending }).whole()).toContain(`HTTP/1.1 ${status} `);
});
