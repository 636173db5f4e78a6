import { expect, it } from "@jest/globals";
import fc from "fast-check";
import { anApi, WITH_AUTH } from "../support/api.js";
import { aCustomer, anOrder, range } from "../support/builders.js";
import { eventually } from "../support/cli.js";
import { forAll } from "../support/property.js";
import { aSubscriber, bearer, QUICK } from "./subscriber.js";

const api = await anApi({ ...WITH_AUTH, ...QUICK, PAGEBOUND_MAX_EXPORTS: "20" });
const { sql } = api;
const PEOPLE = range(0, 2);
const HANDLES = ["a", "b", "c", "d"];
const ORDERS = "{ orders { nodes { number customer { name } orderLines { nodes { description } } } } }";

// Every text of a customer's says whose it is.
const keys: string[] = [];
for (const person of PEOPLE) {
  const { key } = await aCustomer(api, { handle: HANDLES[person], name: `owner${person}` });
  await anOrder(api, {
    customer_id: key,
    number: `owner${person}`,
    lines: [{ description: `owner${person}` }],
  });
  keys.push(key);
}
const tokens = await Promise.all(HANDLES.map((handle) => api.tokenFor({ role: "customer", handle })));
const clients = await Promise.all(HANDLES.map((handle) => api.asCustomer(handle)));
const subscribers = tokens.map((token) => aSubscriber(api, bearer(token)));

const ownersIn = (reply: unknown) => [...new Set(JSON.stringify(reply).match(/owner\d/g))];

async function ownersOf(handle: string) {
  return (
    await sql`select name from customers where handle = ${handle} and archived_at is null`.values()
  ).flat();
}

/** Whoever has the handle gets the customer's old one, so this renames or swaps. */
const giveHandle = (key: string, handle: string) =>
  sql.begin(async (tx) => {
    const [{ old }] = await tx<
      [{ old: string }]
    >`select handle as old from customers where customer_id = ${key}`;
    await tx`update customers set handle = 'between' where handle = ${handle} and customer_id <> ${key}`;
    await tx`update customers set handle = ${handle} where customer_id = ${key}`;
    await tx`update customers set handle = ${old} where handle = 'between'`;
  });

const CHANGES = {
  rename: giveHandle,
  archive: (key: string) => sql`update customers set archived_at = now() where customer_id = ${key}`,
  restore: (key: string) => sql`update customers set archived_at = null where customer_id = ${key}`,
};

async function firstResultOf(place: number) {
  const subscription = subscribers[place]!(`subscription ${ORDERS}`);
  return subscription
    .next()
    .catch(() => null)
    .finally(subscription.stop);
}

/** What the token's holder gets from a query, an export and a new subscription. */
const repliesTo = (place: number) =>
  Promise.all([
    clients[place]!.send(ORDERS).then(({ data = null }) => data),
    clients[place]!.get("/lines.csv").then((response) => response.text()),
    firstResultOf(place),
  ]);

const step = fc.record({
  change: fc.constantFrom("rename", "rename", "archive", "restore", "restore"),
  key: fc.constantFrom(...keys),
  place: fc.nat(HANDLES.length - 1),
});

it("shows nobody a row of another's while customers are renamed, swapped, archived and restored", async () => {
  await forAll(step, 40, async ({ change, key, place }) => {
    const handle = HANDLES[place]!;
    const before = await ownersOf(handle);
    const open = subscribers[place]!(`subscription ${ORDERS}`);
    await open.next().catch(() => {});

    const [racing] = await Promise.all([repliesTo(place), CHANGES[change](key, handle)]);
    const after = await ownersOf(handle);

    for (const reply of [...racing, ...open.results]) expect([before, after]).toContainEqual(ownersIn(reply));
    expect((await repliesTo(place)).map(ownersIn)).toEqual([after, after, after]);
    if (before.length > 0 && after.length === 0) expect(await open.ended()).toMatch(/^FORBIDDEN/);
    else if (before.length > 0)
      await eventually(() => String(ownersIn(open.results.at(-1))) === String(after));
    open.stop();
  });
});
