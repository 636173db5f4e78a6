import { execFile } from "node:child_process";
import { readFile, writeFile } from "node:fs/promises";
import path from "node:path";
import { promisify } from "node:util";
import { HttpLink } from "@apollo/client";
import { expect, it } from "@jest/globals";
import { anApi } from "../support/api.js";
import { anOrder } from "../support/builders.js";
import { anApp, recipesNamed } from "./recipes.js";

// The generator reads the documents of the manual's other recipes.
const { folder, files } = await anApp(/^(codegen|apollo-lines|urql-orders)/);
const config = files.find(({ name }) => name === "codegen.ts")!.code;
await writeFile(path.join(folder, "codegen.ts"), config.replace("node_modules/pagebound", process.cwd()));
await promisify(execFile)(path.resolve("node_modules/.bin/graphql-codegen"), [], { cwd: folder });

const api = await anApi({
  PAGEBOUND_TRUSTED_DOCUMENTS: path.join(folder, "src/gql/persisted-documents.json"),
  PAGEBOUND_TRUSTED_ONLY: "true",
});
const { number } = await anOrder(api, { lines: 2 });

it("answers by the id that the generator put in a document", async () => {
  const generated = await readFile(path.join(folder, "src/gql/graphql.ts"), "utf8");
  const documentId = /OrdersDocument = \{"__meta__":\{"hash":"(.*?)"/.exec(generated)![1];
  const headers = { "content-type": "application/json" };

  const response = await fetch(api.url, { method: "POST", headers, body: JSON.stringify({ documentId }) });

  expect(await response.json()).toMatchObject({ data: { orders: { nodes: [{ number }] } } });
});

it("answers Apollo Client and urql, which send the documents whole and add __typename", async () => {
  const apollo = await recipesNamed(/^apollo-(client|lines)/);
  const urql = await recipesNamed(/^urql-/);

  const lines = await apollo
    .createClient(new HttpLink({ uri: api.url }))
    .query({ query: apollo.LINES, variables: { number } });
  const orders = await urql.createClient(api.url).query(urql.ORDERS, {});

  expect([lines.data.order.orderLines.totalCount, orders.data.orders.nodes[0].number]).toEqual([2, number]);
});

it("refuses any other document", async () => {
  expect(await api.errors("{ customers { totalCount } }")).toEqual([expect.stringMatching(/^FORBIDDEN/)]);
});
