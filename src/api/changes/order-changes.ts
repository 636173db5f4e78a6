import { GraphQLError, type GraphQLResolveInfo } from "graphql";
import { crc32 } from "node:zlib";
import "reflect-metadata";
import { Arg, Ctx, Extensions, Field, ID, Info, Int, ObjectType, Query, Resolver } from "type-graphql";
import { PageInfo } from "../../engine/type-graphql/index.js";
import { DEFAULT_PAGE_SIZE, MAX_PAGE_SIZE, badInput } from "../arguments.js";
import { orderConnection } from "../connections.js";
import type { Context } from "../context.js";
import { globalId } from "../global-id.js";
import { Order } from "../nodes.js";
import { presentPlace, readChanges, type Changes, type Place } from "./feed.js";

@ObjectType({ description: "An order that was made, changed or deleted.", simpleResolvers: true })
class OrderChange {
  readonly #key: bigint;

  @Field(() => ID, { description: "The order's id." })
  readonly orderId: string;

  constructor(key: bigint) {
    this.#key = key;
    this.orderId = globalId("Order", key);
  }

  @Field(() => Order, {
    nullable: true,
    description: "As it now is. Null once it is deleted, or beside an error.",
  })
  order(@Ctx() context: Context, @Info() info: GraphQLResolveInfo): Promise<Order | null> {
    return orderConnection.find(context, { orderId: this.#key }, { info });
  }
}

@ObjectType({ description: "A change and its place in the feed.", simpleResolvers: true })
class OrderChangeEdge {
  @Field(() => String, { description: "Pass it as `after` to go on from this change." }) cursor!: string;
  @Field(() => OrderChange, { description: "The change." }) node!: OrderChange;
}

@ObjectType({
  description: "A page of the feed. Each order stands at its latest change.",
  simpleResolvers: true,
})
@Extensions({ connection: true })
class OrderChangeConnection {
  @Field(() => [OrderChangeEdge], { description: "The changes, with their cursors." })
  readonly edges: OrderChangeEdge[];

  @Field(() => [OrderChange], { description: "The changes." })
  readonly nodes: OrderChange[];

  @Field(() => PageInfo, { description: "Its `endCursor` is set on an empty page too." })
  readonly pageInfo: PageInfo;

  @Field(() => Boolean, {
    description:
      "True if a restored backup undid changes that `after` had seen. The feed has begun again with this page, so drop your copy.",
  })
  readonly restarted: boolean;

  constructor({ start, changes, hasMore, restarted }: Changes) {
    this.edges = changes.map(({ orderId, position }) => ({
      cursor: encodeCursor({ ...start, position }),
      node: new OrderChange(orderId),
    }));
    this.nodes = this.edges.map(({ node }) => node);
    this.pageInfo = new PageInfo({
      hasNextPage: hasMore,
      hasPreviousPage: start.position > 0n,
      startCursor: this.edges[0]?.cursor ?? null,
      endCursor: this.edges.at(-1)?.cursor ?? encodeCursor(start),
    });
    this.restarted = restarted;
  }
}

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

// Readers keep cursors, so this layout is permanent. A new one takes a new version.
//   byte 0: version     1-16: era     17-24: head     25-32: position     33-36: the CRC-32 of all before
const VERSION = 1;
const [ERA, HEAD, POSITION, CHECKSUM, LENGTH] = [1, 17, 25, 33, 37];

function encodeCursor({ era, head, position }: Place): string {
  const bytes = Buffer.alloc(LENGTH, VERSION);
  bytes.write(era.replaceAll("-", ""), ERA, "hex");
  bytes.writeBigInt64BE(head, HEAD);
  bytes.writeBigInt64BE(position, POSITION);
  bytes.writeUInt32BE(crc32(bytes.subarray(0, CHECKSUM)), CHECKSUM);
  return bytes.toString("base64url");
}

/** A null or empty cursor is no cursor. */
function decodeCursor(cursor: string | null | undefined): Place | undefined {
  if (!cursor) return undefined;
  const bytes = Buffer.alloc(LENGTH);
  bytes.write(cursor, "base64url");
  const place = {
    era: bytes.toString("hex", ERA, HEAD),
    head: bytes.readBigInt64BE(HEAD),
    position: bytes.readBigInt64BE(POSITION),
  };
  if (encodeCursor(place) === cursor) return place;
  throw new GraphQLError("after is not a cursor of orderChanges. Pass one back exactly as it came.", {
    extensions: { code: "INVALID_CURSOR" },
  });
}
