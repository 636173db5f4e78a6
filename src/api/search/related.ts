import type { SQL } from "drizzle-orm";
import type { CustomFilter } from "../../engine/type-graphql/index.js";
import type { Context } from "../context.js";

interface Related<Filter> {
  readonly Filter: object;
  matching(link: SQL): CustomFilter<Filter, Context>;
}

/** `matching`, for two connections that filter by each other, and so cannot each be defined after the other. */
export function matchingLater<Filter>(
  other: () => Related<Filter>,
  link: SQL,
  description: string,
): CustomFilter<Filter, Context> {
  return {
    type: () => other().Filter,
    description,
    where: (filter, context) => other().matching(link).where(filter, context),
  };
}
