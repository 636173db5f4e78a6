import { expect, it } from "@jest/globals";
import { anApi } from "../support/api.js";
import { range } from "../support/builders.js";
import { aFolder, eventually } from "../support/cli.js";
import { aDatabase } from "../support/database.js";
import { aRelayTo } from "../support/relay.js";

const QUERY = "{ products { totalCount } }";
const create = (sku: string) =>
  `mutation { createProduct(input: { sku: "${sku}", name: "Mug" }) { __typename } }`;

it("is UNAVAILABLE while a server on a unix socket is stopped, and recovers", async () => {
  const [database, folder] = [await aDatabase(), await aFolder()];
  const relay = await aRelayTo(database, folder);
  const api = await anApi({}, { ...database, url: relay.url });
  relay.close();

  const LOST = ["UNAVAILABLE: The connection to the database was lost. Try again shortly."];
  expect([await api.errors(QUERY), await api.errors(create("A"))]).toEqual([LOST, LOST]);
  await aRelayTo(database, folder);
  await eventually(async () => (await api.errors(QUERY)).length === 0);
});

it("is UNAVAILABLE for writes while the primary is read-only, and takes the first one after", async () => {
  const database = await aDatabase();
  const name = new URL(database.url).pathname.slice(1);
  const administrator = await database.sql.reserve();
  await administrator.unsafe(`alter database ${name} set default_transaction_read_only = on`);
  const api = await anApi({}, database);

  expect(await api.errors(create("A"))).toEqual([
    "UNAVAILABLE: The database is read-only. Nothing was stored; try again shortly.",
  ]);
  // These open connections that will outlive the setting.
  await Promise.all(range(1, 8).map(() => api.query(QUERY)));
  await administrator.unsafe(`alter database ${name} reset default_transaction_read_only`);
  const replies = await Promise.all(range(1, 4).map((n) => api.errors(create(`B${n}`))));
  expect(replies.flat()).toEqual([]);
});
