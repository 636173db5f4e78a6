import "reflect-metadata";
import * as tg from "type-graphql";
import { DateTime, defineConnection } from "../../src/index.js";
import { db, LINK, list, pin, servesTodos, todo } from "./schemas.cases.js";

/** It also has a PageInfo of its own. */
function inTypeGraphql() {
  @tg.ObjectType()
  class PageInfo {
    @tg.Field(() => tg.Int) pages!: number;
  }
  @tg.ObjectType()
  class Todo {
    @tg.Field(() => tg.Int) id!: number;
    @tg.Field(() => DateTime, { nullable: true }) due!: Date;
  }
  @tg.ObjectType()
  class List {
    @tg.Field(() => tg.Int) id!: number;
  }
  const todos = defineConnection({ ...todo, node: () => Todo });
  const pins = defineConnection({ ...pin, node: () => Todo });
  const lists = defineConnection({
    ...list,
    node: () => List,
    filters: { hasTodo: todos.matching(LINK) },
    lists: { pins: { to: () => pins, through: "pinned" } },
  });

  @tg.Resolver(() => List)
  class Resolver {
    @tg.Query(() => PageInfo) other() {}
    @tg.Query(() => lists.Connection)
    lists(@tg.Args(() => lists.Args) args: object, @tg.Ctx() context: never, @tg.Info() info: never) {
      return lists.resolve(context, args, { info });
    }
    @tg.FieldResolver(() => pins.Connection)
    pins(
      @tg.Root() parent: List,
      @tg.Args(() => pins.Args) args: object,
      @tg.Ctx() context: never,
      @tg.Info() info: never,
    ) {
      return pins.resolve(context, args, { parent, through: "pinned", info });
    }
    @tg.FieldResolver(() => todos.Connection)
    todos(@tg.Root() parent: List, @tg.Args(() => todos.Args) args: object) {
      return todos.resolve({ db }, args, { parent });
    }
  }
  return tg.buildSchemaSync({ resolvers: [Resolver] });
}

servesTodos(inTypeGraphql());
