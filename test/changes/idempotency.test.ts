import { expect, it } from "@jest/globals";
import { SignJWT } from "jose";
import { sessions } from "../server/locks.js";
import { anApi, WITH_AUTH } from "../support/api.js";
import { range } from "../support/builders.js";
import { aServerProcess, eventually } from "../support/cli.js";
import { aRelayTo } from "../support/relay.js";

const api = await anApi();

const CREATE = "mutation ($input: CreateOrderInput!) { createOrder(input: $input) { order { id number } } }";

async function send(url: string, key: string, input: object = {}, { query = CREATE, headers = {} } = {}) {
  const response = await fetch(url, {
    method: "POST",
    headers: { "content-type": "application/json", "idempotency-key": key, ...headers },
    body: JSON.stringify({ query, variables: { input } }),
  });
  return { status: response.status, body: await response.text() };
}

const countOrders = async () => (await api.sql`select from orders`).length;

async function ordersMadeBy(work: () => Promise<unknown>) {
  const before = await countOrders();
  await work();
  return (await countOrders()) - before;
}

it("stores one order for a key that is sent eight times at once to two servers", async () => {
  const urls = [api.url, (await anApi({}, api.database)).url];
  const made = await ordersMadeBy(async () => {
    const replies = await Promise.all(range(1, 8).map((n) => send(urls[n % 2]!, "eight")));

    expect(replies).toEqual(Array(8).fill({ status: 200, body: replies[0]!.body }));
  });

  expect(made).toBe(1);
});

it("takes a request that is only written differently for the same one", async () => {
  const first = await send(api.url, "spelling", { tax: 1.5, currency: "EUR" });

  expect(await send(api.url, "spelling", { currency: "EUR", tax: "1.50" }, { query: `${CREATE}\n` })).toEqual(
    first,
  );
});

it.each([
  ["variables", { currency: "USD" }, CREATE],
  ["fields", {}, CREATE.replace("number", "total")],
])("refuses a key that comes again with other %s", async (key, input, query) => {
  await send(api.url, key);

  expect(await send(api.url, key, input, { query })).toEqual({
    status: 409,
    body: expect.stringContaining('"CONFLICT"'),
  });
});

it("answers a repeat without running its write again", async () => {
  const nextKey = async () => (await api.sql`select next_order_id() as id`)[0]!.id;
  const first = await send(api.url, "again");
  const before = await nextKey();

  expect(await send(api.url, "again")).toEqual(first);
  // A key that an insert has drawn stays used, even if the insert is undone.
  expect((await nextKey()) - before).toBe(1);
});

it("refuses a used key before it reports a bad value", async () => {
  await send(api.url, "used");

  expect(await send(api.url, "used", { currency: "euro" })).toMatchObject({ status: 409 });
});

it("leaves the key of a failed request free", async () => {
  await send(api.url, "failed", { currency: "euro" });

  expect(await ordersMadeBy(() => send(api.url, "failed", { currency: "EUR" }))).toBe(1);
});

it("repeats the errors of a reply that also has data", async () => {
  const query = `mutation ($input: CreateCustomerInput!) {
    createCustomer(input: $input) { customer { orders { totals(first: -1) { key } } } } }`;
  const ask = () => send(api.url, "partial", { handle: "h", name: "H" }, { query });
  const first = await ask();

  expect(JSON.parse(first.body)).toMatchObject({ data: {}, errors: [{ locations: [{}] }] });
  expect(await ask()).toEqual(first);
});

it("keeps each caller's keys apart", async () => {
  const { url } = await anApi(WITH_AUTH, api.database);
  const as = async (subject: string) => {
    const token = await new SignJWT({ role: "staff" })
      .setProtectedHeader({ alg: "HS256" })
      .setSubject(subject)
      .setExpirationTime("1h")
      .sign(Buffer.from(WITH_AUTH.PAGEBOUND_JWT_SECRET));
    return send(url, "shared", {}, { headers: { authorization: `Bearer ${token}` } });
  };

  expect(await ordersMadeBy(() => Promise.all(["ada", "bo", "ada"].map(as)))).toBe(2);
});

it("gives each token of `token --staff` keys of its own, and honours a key that they once shared", async () => {
  const guarded = await anApi(WITH_AUTH, api.database);
  const [one, other] = [await guarded.tokenFor({ role: "staff" }), await guarded.tokenFor({ role: "staff" })];
  const as = (token: string, key: string) =>
    send(guarded.url, key, {}, { headers: { authorization: `Bearer ${token}` } });
  const shared = await send(api.url, "of nobody");

  expect(await ordersMadeBy(() => Promise.all([one, other, one].map((token) => as(token, "own"))))).toBe(2);
  expect(await as(one, "of nobody")).toEqual(shared);
});

it.each(["", "k".repeat(256)])("refuses a key of the wrong length (%#)", async (key) => {
  expect(await send(api.url, key)).toEqual({
    status: 400,
    body: expect.stringContaining("from 1 to 255 characters"),
  });
});

it("forgets a key after 24 hours, and clears such keys away", async () => {
  const age = (time: string) => api.sql`update idempotency_keys set used_at = now() - ${time}::interval`;
  await send(api.url, "old");

  await age("23:59");
  expect(await ordersMadeBy(() => send(api.url, "old"))).toBe(0);
  await age("24:01");
  expect(await ordersMadeBy(() => send(api.url, "old"))).toBe(1);
  expect(await api.sql`select from idempotency_keys`).toHaveLength(1);
});

/** Sends a request whose COMMIT takes effect, and holds the answer to it back in the relay. */
async function unansweredCommit(relay: { silent: boolean }, request: () => Promise<unknown>) {
  await api.sql.unsafe(`
    create or replace function hold() returns trigger language plpgsql as
      'begin perform pg_advisory_xact_lock_shared(1); return null; end';
    create constraint trigger hold after insert on orders initially deferred for each row execute function hold()`);
  const before = await countOrders();
  const sent = await api.sql.begin(async (tx) => {
    await tx`select pg_advisory_xact_lock(1)`;
    const reply = request().catch(() => "no reply");
    await sessions(api, 1);
    relay.silent = true;
    return { reply };
  });
  await eventually(async () => (await countOrders()) > before);
  await api.sql`drop trigger hold on orders`;
  return sent;
}

it("gives the first reply after a SIGKILL between commit and reply", async () => {
  const relay = await aRelayTo(api.database);
  const doomed = await aServerProcess({ DATABASE_URL: relay.url });
  const { reply } = await unansweredCommit(relay, () => send(doomed.url, "killed", { number: "ONCE" }));
  await doomed.stop("SIGKILL");

  expect(await reply).toBe("no reply");
  expect(JSON.parse((await send(api.url, "killed", { number: "ONCE" })).body)).toEqual({
    data: { createOrder: await api.query(`{ order(number: "ONCE") { id number } }`) },
  });
});

it("says that the changes may be stored when the answer to the commit is lost", async () => {
  const relay = await aRelayTo(api.database);
  const cutOff = await anApi({}, { ...api.database, url: relay.url });
  const { reply } = await unansweredCommit(relay, () => cutOff.send(CREATE, { input: {} }));
  relay.close();

  expect(await reply).toMatchObject({ errors: [{ extensions: { code: "UNAVAILABLE", mayBeStored: true } }] });
});
