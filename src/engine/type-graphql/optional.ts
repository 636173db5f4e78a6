import "reflect-metadata";
import { Field } from "type-graphql";

/** `@Field` for a nullable field or argument, as most of an input's are. */
export function Optional(type: () => object, description: string): PropertyDecorator {
  return Field(type, { nullable: true, description });
}
