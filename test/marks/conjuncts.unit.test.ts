import { expect, it } from "@jest/globals";
import { and, between, eq, inArray, isNotNull, isNull, ne, not, or, sql, type SQL } from "drizzle-orm";
import { integer, PgDialect, pgSchema, text } from "drizzle-orm/pg-core";
import { conjunctsOf } from "../../src/engine/counts/marks/conjuncts.js";
import { dialectOf } from "../../src/engine/drivers/dialect.js";

const t = pgSchema("a and b").table("t", { org: integer(), state: text() });
const dialect = dialectOf(new PgDialect());
const fixedBy = (condition: SQL | undefined) =>
  conjunctsOf(dialect, condition!).map(
    ({ fixes }) => fixes && [fixes.column, ...fixes.values, ...fixes.casts],
  );

it.each<[SQL | undefined, unknown[]]>([
  [eq(t.org, 7), [['"org"', "7"]]],
  [
    sql`ORG=7 AND (state = 'it''s and')`,
    [
      ['"org"', "7"],
      ['"state"', "it's and"],
    ],
  ],
  [and(and(eq(t.org, 7), isNull(t.state)), ne(t.org, 1)), [['"org"', "7"], ['"state"', null], undefined]],
  [sql`${t.org} = ${7}::uuid`, [['"org"', "7", "uuid"]]],
  [inArray(t.org, [1, 2]), [['"org"', "1", "2"]]],
  [
    sql`${t.org} = current_setting('app.org', true)::int`,
    [['"org"', { sql: "current_setting ( 'app.org' , true ) :: int" }]],
  ],
  [
    sql`(org = 1) and (org = 2)`,
    [
      ['"org"', "1"],
      ['"org"', "2"],
    ],
  ],
])("finds what a condition fixes (%#)", (condition, fixed) => {
  expect(fixedBy(condition)).toEqual(fixed);
});

it.each([
  or(eq(t.org, 7), eq(t.org, 8)),
  not(eq(t.org, 7)),
  isNotNull(t.org),
  between(t.org, 1, 2),
  eq(t.org, null as never),
  eq(t.org, t.state),
  sql`org = 1 and state = 'a' or true`,
  sql`org = 1 + 1`,
  sql`org = ${2.5}::numeric(1)`,
  sql`org in (1, 2)::text`,
  sql`org = 1 is not true`,
  sql`org in (1, org)`,
  sql`org in (select 1 and org = 1)`,
  sql`case when true and org = 1 and true then true end`,
  sql`true -- and org = 1`,
  sql`state = $$ and org = 1 and $$`,
  sql`state = E'\\' and org = 1 and \\''`,
])("fixes nothing by a condition that says more, or less (%#)", (condition) => {
  expect(fixedBy(condition)).toEqual([undefined]);
});

it("tells conditions apart by their parameters, and not by where they stand", () => {
  const textsOf = (condition: SQL | undefined) => conjunctsOf(dialect, condition!).map(({ text }) => text);
  const [, second] = textsOf(and(ne(t.org, 1), ne(t.org, 2)));

  expect(textsOf(ne(t.org, 2))).toEqual([second]);
  expect(textsOf(ne(t.org, 1))).not.toEqual([second]);
});
