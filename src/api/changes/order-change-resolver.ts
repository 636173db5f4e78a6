import { GraphQLError } from "graphql";
import { Arg, Ctx, Extensions, Int, Query, Resolver } from "type-graphql";
import { DEFAULT_PAGE_SIZE, MAX_PAGE_SIZE } from "../../engine/index.js";
import { badInput } from "../../engine/type-graphql/index.js";
import type { Context } from "../context.js";
import { decodeCursor } from "./cursor.js";
import { presentPlace, readChanges } from "./feed.js";
import { OrderChangeConnection } from "./order-change.js";

@Resolver()
export class OrderChangeResolver {
  @Query(() => OrderChangeConnection, {
    description:
      "For staff. Keep `endCursor` and ask again, to meet each order that was made, changed or deleted since, at least once.",
  })
  @Extensions({ primary: true })
  async orderChanges(
    @Arg("first", () => Int, {
      nullable: true,
      description: `How many, up to ${MAX_PAGE_SIZE}. Without it, ${DEFAULT_PAGE_SIZE}.`,
    })
    first: number | null | undefined,
    @Arg("after", () => String, {
      nullable: true,
      description: "An earlier `endCursor`. Without it, every order.",
    })
    after: string | null | undefined,
    @Arg("fromNow", () => Boolean, {
      nullable: true,
      description: "If there is no `after`, begin at the present and not with every order.",
    })
    fromNow: boolean | null | undefined,
    @Ctx() { db, viewer }: Context,
  ): Promise<OrderChangeConnection> {
    if (viewer.role !== "staff")
      throw new GraphQLError("Only staff may follow changes.", { extensions: { code: "FORBIDDEN" } });
    const size = first ?? DEFAULT_PAGE_SIZE;
    if (size < 0 || size > MAX_PAGE_SIZE)
      throw badInput(`first must be from 0 to ${MAX_PAGE_SIZE}, not ${size}.`);
    const place = decodeCursor(after) ?? (fromNow ? await presentPlace(db) : undefined);
    return new OrderChangeConnection(await readChanges(db, place, size));
  }
}
