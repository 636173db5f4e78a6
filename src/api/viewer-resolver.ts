import "reflect-metadata";
import { Ctx, Field, ObjectType, Query, Resolver } from "type-graphql";
import type { Context } from "./context.js";

@ObjectType("Viewer", { description: "Whoever sent the request.", simpleResolvers: true })
class ViewerType {
  @Field(() => Boolean, { description: "Whether they may see every order, and change things." })
  isStaff!: boolean;
}

@Resolver()
export class ViewerResolver {
  @Query(() => ViewerType, { description: "The caller." })
  viewer(@Ctx() { viewer }: Context): ViewerType {
    return { isStaff: viewer.role === "staff" };
  }
}
