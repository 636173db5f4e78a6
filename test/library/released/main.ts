// A program written against the first release, which must go on compiling and running as it is.
import { companies, CompanyResolver } from "./companies.js";
import { drizzle } from "drizzle-orm/postgres-js";
import { graphql } from "graphql";
import { buildSchema } from "type-graphql";

const db = drizzle(process.env.DATABASE_URL ?? "");
const context = { db, userId: "user-1" };

const schema = await buildSchema({ resolvers: [CompanyResolver] });
const source = "{ companies(first: 2, orderBy: [{ field: NAME }]) { totalCount nodes { name } } }";
console.log(JSON.stringify(await graphql({ schema, source, contextValue: context })));

for await (const company of companies.iterate(context, { orderBy: [{ field: "NAME" }] })) {
  console.log(company.name);
}
await db.$client.end();
