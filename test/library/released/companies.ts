// A program written against the first release, which must go on compiling and running as it is.
import "reflect-metadata";
import { and, eq, isNull } from "drizzle-orm";
import { index, pgTable, text, timestamp, uuid } from "drizzle-orm/pg-core";
import type { PostgresJsDatabase } from "drizzle-orm/postgres-js";
import { defineConnection } from "pagebound";
import { Args, Ctx, Field, ID, ObjectType, Query, Resolver } from "type-graphql";

export type Context = { db: PostgresJsDatabase; userId: string };

export const table = pgTable(
  "companies",
  { id: uuid().primaryKey(), owner: text().notNull(), name: text().notNull(), deleted: timestamp() },
  (t) => [index().on(t.owner, t.name, t.id)],
);

@ObjectType()
class Company {
  @Field(() => ID) id!: string;
  @Field(() => String) name!: string;
}

export const companies = defineConnection({
  name: "Company",
  node: () => Company,
  table,
  key: ["id"],
  sorts: { NAME: "name" },
  filters: { name: "name" },
  scope: ({ userId }: Context) => and(eq(table.owner, userId), isNull(table.deleted)),
});

@Resolver()
export class CompanyResolver {
  @Query(() => companies.Connection)
  companies(@Args(() => companies.Args) args: typeof companies.$inferArgs, @Ctx() context: Context) {
    return companies.resolve(context, args);
  }
}
