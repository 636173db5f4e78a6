import type { ConnectionContext } from "../definition/definition.js";
import type { Column, KeyColumn, Model } from "../definition/model.js";
import type { SelectedReference } from "../request/projection.js";
import type { KeyedSelect } from "./batching.js";
import { scopeCondition } from "./conditions.js";
import type { StatementWriter } from "./statement.js";

export interface Referring {
  readonly model: Model;
  readonly context: ConnectionContext;
  /** The columns that the key's first parts stand for, where the SELECT does not give them. */
  readonly parent?: readonly Column[];
  readonly references: readonly SelectedReference[];
}

/** The same SELECT of at most a page, with the columns of each row's references after its own. */
export function withReferences(
  writer: StatementWriter,
  select: KeyedSelect,
  { model, context, parent = [], references }: Referring,
): KeyedSelect {
  if (references.length === 0) return select;

  function join({ to, by, columns, joined }: SelectedReference, parts: string[]): string {
    const valueOf = (own: KeyColumn, type: string): string =>
      (parts[parent.findIndex(({ name }) => name === own.name)] ?? `pagebound_own.${writer.name(own)}`) +
      (own.type.sql === type ? "" : `::text::${type}`);
    const conditions = to.key.map(
      (theirs, part) => `${writer.name(theirs)} = ${valueOf(by[part] ?? theirs, theirs.type.sql)}`,
    );
    const scope = scopeCondition(to, context);
    if (scope) conditions.push(writer.embed(scope));
    const row = `select ${writer.names(columns)} from ${writer.dialect.table(to.table)} where ${conditions.join(" and ")}`;
    // The LIMIT makes it a nested loop, which keeps the rows in order.
    return `left join lateral (${row} limit 1) ${writer.name(joined[0] as Column)} (${writer.names(joined)}) on true`;
  }

  return {
    types: select.types,
    columns: [...(select.columns ?? []), ...references.flatMap(({ joined }) => joined)],
    write(parts) {
      // With no limit in sight, the estimate for a large table would start the JIT compiler.
      const own = `select * from (${select.write(parts)}) page limit ${model.maxPageSize + 1}`;
      return `select * from (${own}) pagebound_own ${references.map((one) => join(one, parts)).join(" ")}`;
    },
  };
}
