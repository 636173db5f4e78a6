import "reflect-metadata";
import { Field, ID, InterfaceType } from "type-graphql";

/** Each type has a plain `id` getter, which costs no resolver call. It remembers, as compiled code reads it thrice. */
@InterfaceType({ description: "An object that `node` can fetch again by its id." })
export abstract class Node {
  @Field(() => ID, { description: "Opaque, and unique across types." })
  abstract readonly id: string;
}
