// Queries the manual's schemas. engine.test.ts compiles it beside them. The one for type-graphql is named as an argument.
import { makeExecutableSchema } from "@graphql-tools/schema";
import { graphql, type GraphQLSchema } from "graphql";
import { schema as pothos } from "./pothos.js";
import { resolvers, typeDefs } from "./sdl.js";
import { db } from "./tables.js";

const ask = (schema: GraphQLSchema, source: string) =>
  graphql({ schema, source, contextValue: { db, userId: "user-1" } });

const BY_NAME = "orderBy: [{ field: NAME }]";
const answers = process.argv[2]
  ? await ask((await import(process.argv[2])).schema, "{ contacts(first: 1) { totalCount nodes { name } } }")
  : {
      pothos: await ask(pothos, `{ companies(except: "Acme", ${BY_NAME}) { isEmpty nodes { name } } }`),
      sdl: await ask(
        makeExecutableSchema({ typeDefs, resolvers }),
        `{ companies(first: 2, page: 2, ${BY_NAME}) { totalCount nodes { name } } }`,
      ),
    };
console.log(JSON.stringify(answers));
await db.$client.end();
