import "reflect-metadata";
import { Field, Int, ObjectType } from "type-graphql";
import type { Interval } from "../view.js";

@ObjectType({
  description:
    "One slice of a connection: pass `after` and `before` back to it. The slices tile the whole key range, so workers that page through them side by side meet every row once.",
  simpleResolvers: true,
})
export class KeyInterval implements Interval {
  @Field(() => String, { nullable: true, description: "Null on the first slice." })
  readonly after!: string | null;

  @Field(() => String, {
    nullable: true,
    description: "Null on the last slice; otherwise the next one's `after`.",
  })
  readonly before!: string | null;

  @Field(() => Int, { description: "Rows in the slice when it was cut." })
  readonly count!: number;
}
