// A user's program, which engine.test.ts type-checks and runs on Drizzle 1.0. Its types must refuse what is marked.
import SchemaBuilder from "@pothos/core";
import DrizzlePlugin from "@pothos/plugin-drizzle";
import RelayPlugin from "@pothos/plugin-relay";
import { defineRelations } from "drizzle-orm";
import { getTableConfig } from "drizzle-orm/pg-core";
import { drizzle } from "drizzle-orm/postgres-js";
import { graphql } from "graphql";
import { defineConnection } from "pagebound-engine";
import { connectionField } from "pagebound-engine/pothos";
import { companies } from "./companies.js";
import { companyTable, contactTable, db as plain, type Context } from "./tables.js";

const relations = defineRelations({ companyTable, contactTable }, (r) => ({
  contactTable: { company: r.one.companyTable({ from: r.contactTable.companyId, to: r.companyTable.id }) },
}));
const builder = new SchemaBuilder<{ Context: Context; DrizzleRelations: typeof relations }>({
  plugins: [RelayPlugin, DrizzlePlugin],
  drizzle: { client: drizzle({ client: plain.$client, relations }), getTableConfig, relations },
});
const contacts = defineConnection({
  name: "Contact",
  table: contactTable,
  key: ["id"],
  parent: { companyId: "id" },
});

const Contact = builder.drizzleObject("contactTable", {
  name: "Contact",
  fields: (t) => ({ name: t.exposeString("name"), company: t.relation("company") }),
});
const Company = builder.drizzleObject("companyTable", {
  name: "Company",
  fields: (t) => ({
    name: t.exposeString("name"),
    contacts: connectionField(t, contacts, { type: Contact, under: true }),
  }),
});
builder.queryType({ fields: (t) => ({ companies: connectionField(t, companies, { type: Company }) }) });

const source = `{ companies(first: 1, orderBy: [{ field: NAME }]) {
  pageInfo { hasNextPage } nodes { contacts(last: 1) { totalCount nodes { name company { name } } } } } }`;
const contextValue = { db: plain, userId: "user-1" };
console.log(JSON.stringify(await graphql({ schema: builder.toSchema(), source, contextValue })));
await plain.$client.end();

export function wrongFields() {
  builder.queryFields((t) => ({
    // @ts-expect-error A company is no contact.
    wrongType: connectionField(t, companies, { type: Contact }),
    // @ts-expect-error The query's root is no company.
    wrongParent: connectionField(t, contacts, { type: Contact, under: true }),
    // @ts-expect-error There is no such join table.
    wrongJoin: connectionField(t, contacts, { type: Contact, through: "tag" }),
  }));
  const other = new SchemaBuilder<{ Context: { db: typeof plain } }>({} as never);
  const Named = other.objectRef<{ name: string }>("Named");
  other.queryField("right", (t) =>
    connectionField(t, contacts, { type: Named, description: "All contacts." }),
  );
  // @ts-expect-error The scope needs a userId.
  other.queryField("wrongContext", (t) => connectionField(t, companies, { type: Named }));
}
