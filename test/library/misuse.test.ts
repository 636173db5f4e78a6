import { execFileSync } from "node:child_process";
import { expect, it } from "@jest/globals";
import { isNull, sql } from "drizzle-orm";
import { integer, jsonb, pgTable, text, uniqueIndex, uuid } from "drizzle-orm/pg-core";
import { drizzle } from "drizzle-orm/postgres-js";
import * as entry from "../../src/index.js";

const table = pgTable(
  "notes",
  {
    id: uuid().primaryKey(),
    folder: integer().notNull(),
    title: text().notNull(),
    slug: text().unique(),
    body: jsonb(),
  },
  (t) => [uniqueIndex().on(t.title).where(isNull(t.slug))],
);
const usual = { name: "Note", node: () => class {}, table, key: ["id"] } as const;
const buckets = { parent: [table.folder], bucket: table.folder, count: table.folder, width: 8 };

it.each([
  [{ key: ["title"] }, "no primary key or unique constraint makes (title) unique, so rows could be skipped"],
  [{ key: [] }, "no primary key or unique constraint makes () unique, so rows could be skipped"],
  [{ key: ["slug"] }, 'the key column "slug" may be null, so it cannot tell rows apart'],
  [{ sorts: { AGE: "age" } }, 'table notes has no column "age"'],
  [{ sorts: { BODY: "body" } }, '"body" has the type jsonb, which a cursor cannot hold'],
  [{ sorts: { "BY TITLE": "title" } }, '"BY TITLE" is not a GraphQL name'],
  [{ sorts: { NONE: [] } }, "sorts.NONE is an empty list. Give it a column"],
  [{ sorts: { TWICE: ["title", "title"] } }, 'sorts.TWICE names "title" twice. Leave out the second'],
  [
    { sorts: { BODY: { expression: sql`${table.body}`, type: "jsonb" } } },
    'sorts.BODY.type must be a type that a cursor can hold, such as "integer"',
  ],
  [{ filters: { body: "body" } }, '"body" has no built-in filter; give { type, where }'],
  [{ parent: ["id"] }, "the parent is the whole key, which leaves nothing to page by"],
  [{ parentScope: () => undefined }, "parentScope needs a parent"],
  [
    { references: { twin: { to: entry.defineConnection(usual), by: ["id", "folder"] } } },
    "a reference to Note needs a column for each of its key's",
  ],
  [{ buckets }, "buckets need a parent, and a column for each of the parent's"],
  [{ buckets, parent: ["folder"] }, "buckets need a key that is the parent and one integer column"],
])("refuses a definition that cannot page, and says why (%#)", (fault, why) => {
  expect(() => entry.defineConnection({ ...usual, ...(fault as object) })).toThrow(
    `Connection Note: ${why}.`,
  );
});

it("says what is wrong with a call", async () => {
  const notes = entry.defineConnection(usual);
  const context = { db: drizzle.mock() };

  expect(() => notes.find(context, { title: "Plan" })).toThrow("makes (title) unique");
  expect(() => notes.resolve(context, {}, { parent: {} as never })).toThrow(
    "has no parent in its definition",
  );
  expect(() => notes.edge({})).toThrow("the node lacks its key");
  await expect(notes.resolve(context, {}).nodes()).rejects.toThrow(
    "context.db must be a Drizzle database on postgres.js, node-postgres or PGlite.",
  );
});

it("exports three values", () => {
  expect(Object.keys(entry).sort()).toEqual(["DateTime", "Decimal", "defineConnection"]);
});

it.each(["pagebound", "pagebound/orders"])(
  "starts nothing and loads no server when %s is imported",
  (name) => {
    const script = `
    import { Session } from "node:inspector";
    const session = new Session(), urls = [];
    const hooks = () => process.listenerCount("SIGTERM") + process.listenerCount("exit"), before = hooks();
    await import("${name}");
    session.connect();
    session.on("Debugger.scriptParsed", ({ params }) => urls.push(params.url));
    session.post("Debugger.enable");
    console.log(JSON.stringify({ urls, hooksAdded: hooks() - before }));`;
    // It would not return if the import had left a socket or a timer open.
    const { urls, hooksAdded } = JSON.parse(
      execFileSync(process.execPath, ["--input-type=module", "-e", script], {
        encoding: "utf8",
        timeout: 60_000,
      }),
    );
    const loaded = urls.join("\n");

    expect(loaded).toContain("dist/connection/request/cursor.js");
    expect(loaded).not.toMatch(
      /dist\/(server|cli|db\/embedded)|node_modules\/(@apollo|fastify|pino|@?embedded)/,
    );
    expect(hooksAdded).toBe(0);
  },
);
