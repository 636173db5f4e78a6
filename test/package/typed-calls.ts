// engine.test.ts type-checks this on each Drizzle. The types must take each call, and refuse those that are marked.
import { desc, sql } from "drizzle-orm";
import * as pg from "drizzle-orm/pg-core";
import { defineConnection } from "pagebound-engine";
import { companies } from "./companies.js";
import type { Context } from "./tables.js";

const table = pg.pgTable("tasks", {
  id: pg.bigint({ mode: "bigint" }).primaryKey(),
  companyId: pg.uuid().notNull(),
  title: pg.text().notNull(),
  state: pg.pgEnum("state", ["open", "in progress"])(),
  due: pg.timestamp(),
  done: pg.boolean(),
  tags: pg.text().array(),
});
const pins = pg.pgTable("pins", { boardId: pg.integer(), taskId: pg.bigint({ mode: "bigint" }) });
const usual = { name: "Task", table, key: ["id"] } as const;

export const tasks = defineConnection({
  ...usual,
  sorts: { QUEUE: ["state", "due"], TITLE: [desc(table.done), sql`lower(${table.title})`] },
  defaultOrder: [{ field: "QUEUE", direction: "DESC" }],
  filters: {
    id: "id",
    title: "title",
    state: "state",
    due: "due",
    done: "done",
    tags: "tags",
  },
  references: { company: { to: companies, by: ["companyId"] } },
  through: { board: { table: pins, parent: { boardId: "id" }, node: { taskId: "id" } } },
});

export async function right(context: Context, input: unknown) {
  const [task] = await tasks
    .resolve(context, tasks.parseArgs(input), { parent: { id: 1 }, through: "board" })
    .nodes();
  const company = task.company ?? (await companies.find(context, { id: task.companyId }));
  const filter = {
    id: { in: [1n, 2] },
    title: { contains: "a" },
    due: { lt: new Date() },
    done: true,
    tags: { excludes: ["x"] },
  };
  const page = await tasks.page(
    context,
    { filter: { ...filter, state: { eq: "open" } } },
    { columns: ["id", "due"], count: true },
  );
  const json: { nodes: { id: string; due: string | null }[]; totalCount: number } = page;
  const include = { company: { to: companies, by: ["companyId"], columns: ["name"] } } as const;
  for await (const row of tasks.iterate(context, { columns: ["title"], include })) {
    const chosen: { title: string; company: { name: string } | null } = row;
    // @ts-expect-error These columns were not chosen.
    console.log(chosen, row.id ?? row.company?.id);
  }
  const [[last]] = await tasks
    .resolve(context)
    .aggregate((rows) => sql<[string]>`select max(title) from tasks where ${rows}`);
  return [company?.name, json, last.length];
}

export async function wrong(context: Context) {
  // @ts-expect-error It is no state.
  tasks.resolve(context, { filter: { state: { eq: "closed" } } });
  // @ts-expect-error A number contains no text.
  tasks.resolve(context, { filter: { id: { contains: "1" } } });
  // @ts-expect-error There is no such join table.
  tasks.resolve(context, {}, { parent: { id: 1 }, through: "tag" });
  // @ts-expect-error There is no such sort.
  defineConnection({ ...usual, sorts: { DUE: "due" }, defaultOrder: [{ field: "TITLE" }] });
  const board = { table: pins, parent: { boardId: "id" }, node: { taskId: "id" } } as const;
  // @ts-expect-error The join table has no such column.
  defineConnection({ ...usual, through: { board: { ...board, parent: { id: "id" } } } });
  // @ts-expect-error The tasks have no such column.
  defineConnection({ ...usual, through: { board: { ...board, node: { taskId: "key" } } } });
  const page = await tasks.page(context, {}, { columns: ["id"] });
  // @ts-expect-error The column was not chosen.
  return page.nodes[0].title;
}

export const ranked = defineConnection({
  ...usual,
  sorts: {
    RANK: {
      expression: ({ userId }: Context) => sql`similarity(${table.title}, ${userId})`,
      type: "real",
      descending: true,
    },
  },
});
