import { GraphQLError } from "graphql";

export function notFound(field: string, type: string): GraphQLError {
  return new GraphQLError(`${field} names no ${type}.`, { extensions: { code: "NOT_FOUND" } });
}

export function alreadyTaken(field: string, value: string): GraphQLError {
  return new GraphQLError(`${field} ${JSON.stringify(value)} is already taken.`, {
    extensions: { code: "CONFLICT" },
  });
}
