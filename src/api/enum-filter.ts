import type { PgColumn } from "drizzle-orm/pg-core";
import { columnCondition } from "../engine/index.js";
import type { CustomFilter } from "../engine/type-graphql/index.js";

export function oneOf<Value extends string>(
  column: PgColumn,
  graphqlEnum: Readonly<Record<Value, Value>>,
): CustomFilter<readonly NoInfer<Value>[], unknown> {
  return {
    type: () => [graphqlEnum],
    description: "Is one of these. An empty list matches nothing.",
    where: (values) => columnCondition(column, { in: [...new Set(values)] }),
  };
}
