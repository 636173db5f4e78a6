import "reflect-metadata";
import { expect, it } from "@jest/globals";
import { graphql, printSchema } from "graphql";
import {
  Arg,
  Authorized,
  Field,
  FieldResolver,
  ObjectType,
  Query,
  Resolver,
  UseMiddleware,
  type BuildSchemaOptions,
  type MiddlewareFn,
} from "type-graphql";
import { buildSchema } from "../../src/server/graphql/build-schema.js";

const shout: MiddlewareFn = async (_data, next) => {
  const value: unknown = await next();
  return typeof value === "string" ? value.toUpperCase() : value;
};

@ObjectType({ simpleResolvers: true })
class Safe {
  @Field(() => String) label = "label";
  @Authorized() @Field(() => String, { nullable: true }) code = "code";
  @UseMiddleware(shout) @Field(() => String) alarm = "alarm";
}

@Resolver(() => Safe)
class SafeResolver {
  @Query(() => Safe) safe() {
    return new Safe();
  }
  @Authorized() @Query(() => String, { nullable: true }) secret() {
    return "secret";
  }
  @UseMiddleware(shout) @Query(() => String) news() {
    return "news";
  }
  @Authorized() @FieldResolver(() => String, { nullable: true }) contents() {
    return "contents";
  }
  @FieldResolver(() => String) maker(
    @Arg("first", () => String, { nullable: true }) first: string,
    @Arg("second", () => String, { nullable: true }) second: string,
  ) {
    return first ?? second ?? "maker";
  }
}

async function dataWith(options: Omit<BuildSchemaOptions, "resolvers">) {
  const schema = buildSchema({ resolvers: [SafeResolver], ...options });
  return (await graphql({ schema, source: "{ secret news safe { label code alarm contents maker } }" })).data;
}

it("honours @Authorized and @UseMiddleware on queries, field resolvers and plain fields", async () => {
  expect(await dataWith({ authChecker: () => false })).toEqual({
    secret: null,
    news: "NEWS",
    safe: { label: "label", code: null, alarm: "ALARM", contents: null, maker: "maker" },
  });
});

it("lists a field's arguments as they are declared", () => {
  expect(printSchema(buildSchema({ resolvers: [SafeResolver], authChecker: () => true }))).toContain(
    "maker(first: String, second: String)",
  );
});

it("runs a global middleware on every field", async () => {
  expect(await dataWith({ authChecker: () => true, globalMiddlewares: [shout] })).toEqual({
    secret: "SECRET",
    news: "NEWS",
    safe: { label: "LABEL", code: "CODE", alarm: "ALARM", contents: "CONTENTS", maker: "MAKER" },
  });
});
