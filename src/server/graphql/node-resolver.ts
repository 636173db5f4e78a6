import type { GraphQLResolveInfo } from "graphql";
import { Arg, Ctx, ID, Info, Query, Resolver } from "type-graphql";
import {
  customerConnection,
  orderConnection,
  orderLineConnection,
  orderLineDetailConnection,
  productConnection,
} from "../../api/connections.js";
import type { Context } from "../../api/context.js";
import { keyInId, type NodeType } from "../../api/global-id.js";
import { Node } from "../../api/nodes.js";

interface Finder {
  find(context: Context, by: object, options: { info: GraphQLResolveInfo }): Promise<Node | null>;
}

const CONNECTIONS: readonly [NodeType, Finder][] = [
  ["Order", orderConnection],
  ["OrderLine", orderLineConnection],
  ["OrderLineDetail", orderLineDetailConnection],
  ["Customer", customerConnection],
  ["Product", productConnection],
];

/** The object with this global id, or null if the caller may see none. What `info` selects is read with it. */
export async function findNode(context: Context, id: string, info: GraphQLResolveInfo): Promise<Node | null> {
  for (const [type, connection] of CONNECTIONS) {
    const key = keyInId(type, id);
    if (key) return connection.find(context, key, { info });
  }
  return null;
}

@Resolver()
export class NodeResolver {
  @Query(() => Node, {
    nullable: true,
    description: "Null when the id is unknown, malformed or not the caller's to see.",
  })
  node(
    @Arg("id", () => ID, { description: "Any object's id." }) id: string,
    @Ctx() context: Context,
    @Info() info: GraphQLResolveInfo,
  ): Promise<Node | null> {
    return findNode(context, id, info);
  }

  @Query(() => [Node], { nullable: "items", description: "As `node` for each id, in the same order." })
  nodes(
    @Arg("ids", () => [ID], { description: "Ids of any types." }) ids: string[],
    @Ctx() context: Context,
    @Info() info: GraphQLResolveInfo,
  ): Promise<(Node | null)[]> {
    return Promise.all(ids.map((id) => findNode(context, id, info)));
  }
}
