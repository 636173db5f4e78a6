import { addTypenameToDocument } from "@apollo/client/utilities";
import { expect, it } from "@jest/globals";
import { print, type DocumentNode } from "graphql";
import { createHash } from "node:crypto";
import { writeFile } from "node:fs/promises";
import path from "node:path";
import { TrustedDocuments } from "../../src/server/graphql/trusted-documents.js";
import { readSettings, serverSettings } from "../../src/server/settings.js";
import * as orderBrowser from "../../src/web/generated/operations.js";
import { aSubscriber } from "../live/subscriber.js";
import { anApi } from "../support/api.js";
import { aFolder } from "../support/cli.js";

const folder = await aFolder();
let files = 0;
async function aManifest(contents: unknown) {
  const file = path.join(folder, `manifest ${++files}.json`);
  await writeFile(file, JSON.stringify(contents));
  return file;
}

const [COUNT, OTHER] = ["{ orders { totalCount } }", "{ products { totalCount } }"];
const manifests = [
  await aManifest({ count: COUNT }),
  await aManifest({
    format: "apollo-persisted-query-manifest",
    version: 1,
    operations: [{ id: "live", body: `subscription ${COUNT}` }],
  }),
];
const open = await anApi({ PAGEBOUND_TRUSTED_DOCUMENTS: manifests.join(", ") });
const closed = await anApi(
  { PAGEBOUND_TRUSTED_DOCUMENTS: manifests.join(), PAGEBOUND_TRUSTED_ONLY: "true" },
  open.database,
);
const load = (env: NodeJS.ProcessEnv) => TrustedDocuments.load(readSettings(serverSettings, env));
const hashed = (sha256Hash: string) => ({ extensions: { persistedQuery: { version: 1, sha256Hash } } });

/** The data or the error's code, by POST and by GET. */
function outcomesOf(request: object, { url } = closed) {
  const headers = { "content-type": "application/json" };
  const search = new URLSearchParams(
    Object.entries(request).map(([name, value]) => [
      name,
      typeof value === "string" ? value : JSON.stringify(value),
    ]),
  );
  const replies = [
    fetch(url, { method: "POST", headers, body: JSON.stringify(request) }),
    fetch(`${url}?${search}`, { headers }),
  ];
  return Promise.all(
    replies.map(async (reply) => {
      const { data, errors } = await (await reply).json();
      return data ?? errors[0].extensions.code;
    }),
  );
}

it.each([
  { documentId: "count" },
  { doc_id: "count" },
  { extensions: { documentId: "count" } },
  hashed("count"),
  { query: "", ...hashed("count") },
  { query: COUNT, ...hashed("count") },
  { documentId: `sha256:${createHash("sha256").update(COUNT).digest("hex")}` },
  { query: "query {orders{totalCount}} # The same." },
])("answers %j", async (request) => {
  expect(await outcomesOf(request)).toEqual(Array(2).fill({ orders: { totalCount: 0 } }));
});

it.each([
  [{ query: OTHER }, "FORBIDDEN"],
  [{ query: OTHER, documentId: "count" }, "FORBIDDEN"],
  [{ query: OTHER, ...hashed(createHash("sha256").update(OTHER).digest("hex")) }, "FORBIDDEN"],
  [{ query: `${COUNT} query Other ${OTHER}`, operationName: "Other" }, "FORBIDDEN"],
  [{ query: "{ __schema { types { name } } }" }, "FORBIDDEN"],
  [{ query: "{" }, "FORBIDDEN"],
  [{ documentId: "constructor" }, "BAD_REQUEST"],
  [{ documentId: {} }, "BAD_REQUEST"],
  [hashed("unknown"), "PERSISTED_QUERY_NOT_FOUND"],
])("refuses %j", async (request, code) => {
  expect(await outcomesOf(request)).toEqual([code, code]);
});

it("answers other documents too, unless told not to", async () => {
  expect(await outcomesOf({ query: OTHER }, open)).toEqual(Array(2).fill({ products: { totalCount: 0 } }));
});

it("holds for subscriptions", async () => {
  const subscribe = aSubscriber(closed);

  expect(await subscribe("", {}, hashed("live")).next()).toEqual({ orders: { totalCount: 0 } });
  expect(await subscribe("subscription { orders { nodes { id } } }").ended()).toMatch(/^FORBIDDEN/);
});

it("trusts every operation of the order browser, as Apollo Client sends it", async () => {
  const trusted = await load({ PAGEBOUND_TRUSTED_ONLY: "true" });
  const operations = Object.entries(orderBrowser).filter(([name]) => name.endsWith("Document"));

  expect(operations.length).toBeGreaterThan(10);
  for (const [, document] of operations)
    expect(() =>
      trusted.operationOf({ query: print(addTypenameToDocument(document as DocumentNode)) }),
    ).not.toThrow();
});

it.each([
  ["missing.json", /PAGEBOUND_TRUSTED_DOCUMENTS: cannot use missing.json. ENOENT/],
  [await aManifest([COUNT]), /must be a JSON object/],
  [await aManifest({ broken: "{" }), /The document "broken" is not GraphQL/],
  [`${manifests[0]},${await aManifest({ count: OTHER })}`, /another document with the id "count"/],
])("says what is wrong with a manifest: %#", async (PAGEBOUND_TRUSTED_DOCUMENTS, message) => {
  await expect(load({ PAGEBOUND_TRUSTED_DOCUMENTS })).rejects.toThrow(message);
});
