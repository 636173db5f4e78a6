import { is } from "drizzle-orm";
import { PgColumn } from "drizzle-orm/pg-core";
import { entryOf } from "./cache.js";
import { columnType, sqlTypeOf } from "./column-type.js";
import type { Relation } from "./definition.js";
import { namesOf, type Column, type KeyColumn, type ParentColumn } from "./model.js";
import { factsOf, type RelationFacts } from "./relation.js";

/** Throws an error that says what is wrong with a definition, and how to mend it. */
export type Fail = (why: string) => never;

/**
 * Turns the names in a definition into the columns of one table. Each method is told the `property` of the
 * definition that the names stand in, such as "sorts.NAME", for its error messages.
 */
export class Columns {
  readonly facts: RelationFacts;
  readonly all: readonly Column[];
  readonly #ordered = new Map<string, KeyColumn>();

  /** A view declares no constraints, so its `key` is taken on trust. */
  constructor(
    relation: Relation,
    key: readonly string[],
    readonly fail: Fail,
  ) {
    this.facts = factsOf(relation, key);
    this.all = this.facts.fields.map(([name, drizzle]) => {
      const type = is(drizzle, PgColumn) ? columnType(drizzle) : undefined;
      return { name, drizzle, type: type?.opaque ? undefined : type };
    });
  }

  named(wanted: string, property: string): Column {
    const found = this.all.find(({ name }) => name === wanted);
    if (found) return found;
    const fault =
      typeof wanted === "string"
        ? `${this.facts.label} has no column "${wanted}"`
        : "columns go by their names";
    return this.fail(`${fault}. In ${property}, name one of: ${namesOf(this.all).join(", ")}`);
  }

  /** A list of names, which a caller in plain JavaScript may not have given. */
  listed(names: readonly string[], property: string): readonly string[] {
    return names instanceof Array
      ? names
      : this.fail(`${property} must be a list of columns, such as ["id"]`);
  }

  /** A column whose values can be compared. */
  ordered(name: string, property: string): KeyColumn {
    return entryOf(this.#ordered, name, () => this.#keyColumn(name, property));
  }

  #keyColumn(name: string, property: string): KeyColumn {
    const drizzle = this.stored(name, property);
    const type =
      columnType(drizzle) ??
      this.fail(
        `"${name}" has the type ${sqlTypeOf(drizzle)}, which PostgreSQL cannot compare. In ${property}, name another column`,
      );
    const nullable = !this.facts.notNull.includes(name);
    return { name, drizzle, type, nullable, identifies: !nullable && this.areUnique([name]) };
  }

  /** A column whose type is declared, which that of a view's computed field is not. */
  stored(name: string, property: string): PgColumn {
    const { drizzle } = this.named(name, property);
    if (is(drizzle, PgColumn)) return drizzle;
    return this.fail(
      `the type of "${name}" is unknown. Give pgView the view's columns as its second argument. ${property} needs the type`,
    );
  }

  unique(names: readonly string[], property: string): KeyColumn[] {
    const found = names.map((name) => this.ordered(name, property));
    if (this.areUnique(names)) return found;
    return this.fail(
      `no primary key or unique constraint makes (${names.join(", ")}) unique, so rows could be skipped. ` +
        `Add a column to ${property}, or declare the constraint in the Drizzle table`,
    );
  }

  areUnique(names: readonly string[]): boolean {
    return this.facts.unique.some((together) => together.every((name) => names.includes(name)));
  }

  /** Columns that refer to the properties of another row. */
  referring(given: readonly string[] | Partial<Record<string, string>>, property: string): ParentColumn[] {
    const pairs =
      given instanceof Array ? given.map((name) => [name, name] as const) : Object.entries(given ?? {});
    if (typeof given !== "object" || !given || pairs.some(([, theirs]) => typeof theirs !== "string"))
      this.fail(`${property} must name columns, as ["orderId"] or { orderId: "id" } does`);
    return pairs.map(([name, refersTo]) => ({ ...this.ordered(name, property), refersTo: String(refersTo) }));
  }
}
