import type { AnyFilter, ConnectionContext } from "../definition/definition.js";
import type { Model } from "../definition/model.js";
import { badInput, entriesOf, mustBe } from "./errors.js";
import { parseFilter } from "./filter.js";
import type { Arguments } from "./identity.js";
import { resolveOrdering } from "./ordering.js";
import { checkPaging } from "./paging.js";

const NAMES = ["first", "after", "last", "before", "page", "offset", "orderBy", "filter"];

/**
 * Checks all that needs no context and no parent. That leaves whose a cursor is, and the values of custom filters.
 * It also refuses unknown names, which `resolve` cannot do, as a GraphQL field may have arguments of its own.
 */
export function checkArguments(model: Model, given: unknown): Arguments {
  for (const [name] of entriesOf("args", given, "{ first: 10 }"))
    if (!NAMES.includes(name)) throw badInput(`args has no ${name}. It takes: ${NAMES.join(", ")}.`);
  const args = given as Arguments;
  for (const name of ["after", "before"] as const)
    if (args[name] != null && typeof args[name] !== "string") throw mustBe(name, "a cursor", args[name]);
  checkPaging(model, args);
  resolveOrdering(model, model.key, args.orderBy ?? []);
  const unchecked: AnyFilter = { where: () => undefined };
  const filters = new Map([...model.filters].map(([name, one]) => [name, "where" in one ? unchecked : one]));
  parseFilter({ ...model, filters }, {} as ConnectionContext, args.filter);
  return args;
}
