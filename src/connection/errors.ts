import { GraphQLError } from "graphql";

export function badInput(message: string): GraphQLError {
  return new GraphQLError(message, { extensions: { code: "BAD_USER_INPUT" } });
}

export function invalidCursor(message: string): GraphQLError {
  return new GraphQLError(message, { extensions: { code: "INVALID_CURSOR" } });
}
