import { and, sql, type SQL } from "drizzle-orm";
import type { ConnectionContext } from "./definition.js";
import { badInput } from "./errors.js";
import type { Model } from "./model.js";

/** Drizzle's `and` does not bracket its operands, so an `or` in one would escape the scope. */
export function allOf(...conditions: (SQL | undefined)[]): SQL | undefined {
  if (!conditions.some(Boolean)) return undefined;
  return and(...conditions.map((condition) => condition && sql`(${condition})`));
}

/** Both scopes, for a row of any parent. */
export function scopeCondition(model: Model, context: ConnectionContext): SQL | undefined {
  const ownParent = model.parentScope && model.parent.map(({ drizzle }) => sql`${drizzle}`);
  return allOf(model.scope?.(context), ownParent && parentCondition(model, context, ownParent));
}

export function parentCondition(
  model: Model,
  context: ConnectionContext,
  key: readonly SQL[],
): SQL | undefined {
  return model.parentScope?.(
    context,
    Object.fromEntries(model.parent.map(({ name }, part) => [name, key[part] ?? sql`null`])),
  );
}

export function filterCondition(model: Model, context: ConnectionContext, filter: object): SQL | undefined {
  const conditions = Object.entries(filter).map(([name, value]) => {
    const definition = model.filters.get(name);
    if (!definition)
      throw badInput(`filter has no ${name}. It takes: ${[...model.filters.keys()].join(", ")}.`);
    return value == null ? undefined : definition.where(value, context);
  });
  return allOf(...conditions);
}
