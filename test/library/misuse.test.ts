import { expect, it } from "@jest/globals";
import { isNull, sql } from "drizzle-orm";
import { integer, json, pgTable, text, uniqueIndex, uuid } from "drizzle-orm/pg-core";
import { drizzle } from "drizzle-orm/postgres-js";
import { defineConnection } from "../../src/engine/index.js";

const table = pgTable(
  "notes",
  {
    id: uuid().primaryKey(),
    folder: integer().notNull(),
    title: text().notNull(),
    slug: text().unique(),
    body: json(),
  },
  (t) => [uniqueIndex().on(t.title).where(isNull(t.slug))],
);
const usual = { name: "Note", node: () => class {}, table, key: ["id"] } as const;
const buckets = { parent: [table.folder], bucket: table.folder, count: table.folder, width: 8 };

const notes = defineConnection(usual);
const tagged = pgTable("tagged", { tagId: integer(), noteId: uuid() });
const tag = { table: tagged, parent: { tagId: "id" }, node: { noteId: "id" } };
const COLUMNS = "name one of: id, folder, title, slug, body";

// prettier-ignore
it.each<[object, string]>([
  [{ table: drizzle.mock().select().from(table).as("some") }, "table must be a Drizzle table or view. For a subquery, make a view of it"],
  [{ key: ["title"] }, "no primary key or unique constraint makes (title) unique, so rows could be skipped. Add a column to key, or declare the constraint in the Drizzle table"],
  [{ key: [] }, "no primary key or unique constraint makes () unique, so rows could be skipped"],
  [{ key: ["slug"] }, 'the key column "slug" may be null, so it cannot tell rows apart. Declare it notNull(), or choose another key'],
  [{ key: [table.id] }, `columns go by their names. In key, ${COLUMNS}`],
  [{ parent: ["id"] }, "the parent is the whole key, which leaves nothing to page by. Leave parent out, and read the row with find"],
  [{ parent: "folder" }, 'parent must name columns, as ["orderId"] or { orderId: "id" } does'],
  [{ parentScope: () => undefined }, "parentScope needs a parent. Add parent, or use scope"],
  [{ scope: isNull(table.slug) }, "scope must be a function. Write it as () => …"],
  [{ sorts: ["title"] }, "sorts must be an object with a property for each name, as in { name: … }"],
  [{ sorts: { AGE: "age" } }, `table notes has no column "age". In sorts.AGE, ${COLUMNS}`],
  [{ sorts: { BODY: "body" } }, '"body" has the type json, which PostgreSQL cannot compare. In sorts.BODY, name another column'],
  [{ sorts: { "BY TITLE": "title" } }, '"BY TITLE" is not a GraphQL name. In sorts, use a letter and then letters, digits or _'],
  [{ sorts: { NONE: [] } }, "sorts.NONE is an empty list. Give it a column"],
  [{ sorts: { TWICE: ["title", "title"] } }, 'sorts.TWICE names "title" twice. Leave out the second'],
  [{ sorts: { TAG: tagged.tagId } }, "sorts.TAG is a column of another table. Give { to, by, column }"],
  [{ sorts: { LATE: sql`${table.title} desc nulls last` } }, "sorts.LATE ends in a direction. Wrap it in desc(), and leave nulls to the request or defaultOrder"],
  [{ sorts: { ODD: null } }, "sorts.ODD must be a column's name, an sql expression, { expression, type }, { to, by, column }, or a list of those"],
  [{ sorts: { ODD: { expression: "1", type: "integer" } } }, "sorts.ODD.expression must be made with Drizzle's sql"],
  [{ sorts: { BODY: { expression: sql`${table.body}`, type: "json" } } }, 'sorts.BODY.type must be a type that PostgreSQL can compare, such as "integer"'],
  [{ sorts: { TWIN: { to: notes, by: ["id"], column: "age" } } }, `table notes has no column "age". In sorts.TWIN.column, ${COLUMNS}`],
  [{ sorts: { TITLE: "title" }, defaultOrder: [{ field: "title" }] }, "defaultOrder cannot sort by title. It takes: TITLE"],
  [{ defaultOrder: "TITLE" }, "defaultOrder must be a list, not 'TITLE'"],
  [{ maxPageSize: 0 }, "maxPageSize must be a whole number, 1 or more"],
  [{ filters: { body: "body" } }, '"body" has the type json, which PostgreSQL cannot compare. In filters.body, name another column'],
  [{ filters: { title: table.title } }, "filters.title must be a column's name, or { type, where }"],
  [{ columnsFor: { label: "title" } }, 'columnsFor.label must be a list of columns, such as ["id"]'],
  [{ references: { twin: { to: table, by: ["id"] } } }, "references.twin.to must be a result of defineConnection. Define that connection first"],
  [{ references: { twin: { to: notes, by: ["id", "folder"] } } }, "a reference to Note needs a column for each of its key's. In references.twin.by, name those that hold (id)"],
  [{ lists: { twins: { to: notes } } }, "lists.twins must be { to: () => otherConnection }"],
  [{ through: { tag: { ...tag, table: "tagged" } } }, "through.tag.table must be a Drizzle table or view: the one that has the pairs"],
  [{ through: { tag: { ...tag, table } } }, "through.tag.table is the connection's own table. Give an alias() of it"],
  [{ through: { tag: { ...tag, parent: { id: "tagId" } } } }, 'table tagged has no column "id". In through.tag.parent, name one of: tagId, noteId'],
  [{ through: { tag: { ...tag, node: { noteId: "key" } } } }, `table notes has no column "key". In through.tag.node, ${COLUMNS}`],
  [{ through: { tag: { ...tag, node: {} } } }, "through.tag.node is empty. Name a column of table tagged"],
  [{ buckets }, "buckets need a parent, and a column for each of the parent's. Give parent and buckets.parent in the same order"],
  [{ buckets, parent: ["folder"] }, "buckets need a key that is the parent and one integer column. For another key, use marks"],
])("refuses a wrong definition, naming the property and the mend (%#)", (fault, why) => {
  expect(() => defineConnection({ ...usual, ...fault })).toThrow(`Connection Note: ${why}.`);
});

it("says what is wrong with a call", async () => {
  const context = { db: drizzle.mock() };

  expect(() => notes.find(context, { title: "Plan" })).toThrow("makes (title) unique");
  expect(() => notes.resolve(context, {}, { parent: {} as never })).toThrow(
    "has no parent in its definition",
  );
  expect(() => notes.resolve(context, {}, { parent: {}, through: "tag" as never })).toThrow(
    "there is no through.tag. Add it",
  );
  expect(() => notes.edge({})).toThrow("the node lacks its key");
  await expect(notes.resolve(context, {}).nodes()).rejects.toThrow(
    "context.db must be a Drizzle database on postgres.js, node-postgres or PGlite.",
  );
});

const writable = defineConnection({
  ...usual,
  filters: {
    title: "title",
    twin: defineConnection({ ...usual, filters: { title: "title" } }).matching(sql`true`),
  },
});

it.each<[object, string]>([
  [{ title: { eq: undefined } }, "filter.title.eq"],
  [{ title: { contains: "a", in: null } }, "filter.title.in"],
  [{ title: {} }, "filter.title"],
  [{ title: null }, "filter.title"],
  [{ or: [{ title: { eq: "a" } }, {}] }, "filter.or[1]"],
  [{ not: { not: {} } }, "filter.not.not"],
  [{ twin: { title: {} } }, "filter.title"],
])("refuses %o as the condition of a write, but not of a read", (filter, path) => {
  const context = { db: drizzle.mock() };

  expect(() => writable.where(context, filter)).toThrow(`${path} has no value.`);
  expect(() => writable.where(context, filter, { skipUnset: true })).not.toThrow();
});

it("takes any related row as the condition of a write", () => {
  expect(writable.where({ db: drizzle.mock() }, { twin: {} })).toBeDefined();
});
