// What a client keeps from one release to the next, beside ids and cursors of lists: its place in the change feed, and
// the Idempotency-Key of a request that it may yet repeat.
import { SignJWT } from "jose";
import { aClient, type Client } from "../support/client.js";

export const AUTH = { PAGEBOUND_JWT_SECRET: "the secret of the recorded releases" };

/** A key belongs to the token's subject, and tokens without one share theirs. */
export const SUBJECTS = ["ann", undefined];

const staffToken = (sub?: string) =>
  new SignJWT({ role: "staff", sub })
    .setProtectedHeader({ alg: "HS256" })
    .setExpirationTime("1h")
    .sign(Buffer.from(AUTH.PAGEBOUND_JWT_SECRET));

export const aStaffClient = async (url: string) => aClient(url, await staffToken());

/** Creates an order, always under the same key. The key's digest covers the variables as the server coerces them. */
export async function createOrderOnce(url: string, subject: string | undefined, unitPrice = "2.50") {
  const response = await fetch(url, {
    method: "POST",
    headers: {
      authorization: `Bearer ${await staffToken(subject)}`,
      "content-type": "application/json",
      "idempotency-key": "checkout-1",
    },
    body: JSON.stringify({
      query:
        "mutation Buy($input: CreateOrderInput!) { createOrder(input: $input) { order { id number total } } }",
      variables: {
        input: { placedAt: "2024-03-05T10:30:00+01:00", lines: [{ unitPrice, sku: "MUG", quantity: 3 }] },
      },
    }),
  });
  return response.json();
}

/** Reads the change feed to its end. The ids are sorted, as changes that were not yet numbered may come in any order. */
export async function changesAfter(client: Client, after: string | null) {
  const ids: string[] = [];
  let restarted = false;
  for (let more = true; more;) {
    const { orderChanges: page } = await client.query(
      `query ($after: String) {
        orderChanges(first: 1000, after: $after) { restarted nodes { orderId } pageInfo { endCursor hasNextPage } }
      }`,
      { after },
    );
    ids.push(...page.nodes.map(({ orderId }: { orderId: string }) => orderId));
    restarted ||= page.restarted;
    ({ endCursor: after, hasNextPage: more } = page.pageInfo);
  }
  return { changes: { restarted, ids: ids.sort() }, endCursor: after };
}
