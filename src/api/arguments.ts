// What the API's fields share in declaring and checking their arguments.
import { GraphQLError } from "graphql";
import "reflect-metadata";
import { Field } from "type-graphql";

/** As a connection has them, for the lists that are not one. */
export const DEFAULT_PAGE_SIZE = 10;
export const MAX_PAGE_SIZE = 1000;

/** `@Field` for a nullable field or argument, as most of an input's are. */
export function Optional(type: () => object, description: string): PropertyDecorator {
  return Field(type, { nullable: true, description });
}

export function badInput(message: string): GraphQLError {
  return new GraphQLError(message, { extensions: { code: "BAD_USER_INPUT" } });
}

/** PostgreSQL refuses a NUL, and half a surrogate pair would be stored as another character. */
export function isStorableText(text: string): boolean {
  return !text.includes("\0") && text.isWellFormed();
}
