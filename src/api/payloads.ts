import "reflect-metadata";
import { Field, ID, ObjectType } from "type-graphql";

@ObjectType({ description: "What a mutation deleted." })
export class DeletePayload {
  @Field(() => [ID], { description: "Each id once, in the order given." }) deletedIds!: string[];
}
