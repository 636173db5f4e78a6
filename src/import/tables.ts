// Opens files as tables, and decides which of those belong together.
import type { FileHandle } from "node:fs/promises";
import { has, topicOf, type Fact, type Role } from "./columns/fields.js";
import { positionOf, type Columns } from "./columns/match.js";
import { nameKey } from "./columns/names.js";
import { doubles, headerTaken, unknownColumns } from "./columns/problems.js";
import { openCsv } from "./file/csv.js";
import { gunzipped, headOf, sourceOf } from "./file/source.js";
import type { Table } from "./file/table.js";
import type { ImportOptions } from "./options.js";
import { BadInput, type Problem } from "./refusal.js";

/** Tables that are stored as one: a table of lines alone, or lists of orders with the tables of their lines. */
export type Group = readonly { readonly table: Table; readonly columns: Columns }[];

const OF_LINES: readonly Fact[] = ["sku", "quantity", "productName", "description", "category"];
const OF_ORDERS: readonly Fact[] = ["date", "status", "payment", "customer", "customerName", "email"];

/** Tells the form of a file by its bytes. Any further file that it opens goes into `toClose`. */
export async function openTables(
  name: string,
  handle: FileHandle,
  options: ImportOptions,
  toClose: FileHandle[],
): Promise<Table[]> {
  const source = await sourceOf(handle, options.signal);
  const signature = (await headOf(source)).toString("hex", 0, 4);
  if (signature === "504b0304") {
    const { openWorkbook } = await import("./file/workbook/workbook.js");
    return openWorkbook(name, handle, options, toClose);
  }
  return [await openCsv(name, signature.startsWith("1f8b") ? gunzipped(source) : source, options)];
}

export function groupTables(tables: readonly Table[], options: ImportOptions): Group[] {
  if (options.sheet?.length && !tables.some((table) => table.sheet !== undefined))
    throw new BadInput("--sheet is for workbooks, and none of the files is one.");
  const lines = tables.find(({ header }) => header.lacks.length === 0)?.header.columns;
  const members = tables.map((table) => {
    const { columns, lacks } = table.header;
    const asOrders = lacks.length > 0 ? listOfOrders(columns, lines) : undefined;
    if (lacks.length === 0 || (lines && asOrders)) return { table, columns: asOrders ?? columns };
    const hint = "If it is a list of orders, name the file of their lines in the same command.";
    const hints = asOrders && !OF_LINES.some((fact) => columns.facts.has(fact)) ? [hint] : [];
    return refuse(table, [...unknownColumns([columns], options), ...lacks, ...hints]);
  });
  const isJoined = tables.some(({ header }) => header.lacks.length > 0);
  const groups = isJoined ? [members] : members.map((member) => [member]);
  for (const group of groups) {
    const unknown = unknownColumns(
      group.map(({ columns }) => columns),
      options,
    );
    for (const { table, columns } of group) {
      const problems = [...unknown, ...doubles(columns)];
      if (problems.length > 0) refuse(table, problems);
    }
  }
  return groups;
}

function refuse({ name, header: { columns, line } }: Table, problems: readonly Problem[]): never {
  throw new BadInput(...problems, headerTaken(columns, line)).of(name, columns.references);
}

/** Its key is the column that the lines call their order by, or else its `id`, or else its own order number. */
function listOfOrders(columns: Columns, lines: Columns | undefined): Columns | undefined {
  const inLines = lines?.names[lines.facts.get("order")?.[0] ?? -1] ?? "";
  const own = columns.facts.get("order")?.[0] ?? -1;
  const bare = positionOf(columns.names, "id");
  const key = [
    columns.chosen.has(own) ? own : -1,
    inLines ? positionOf(columns.names, inLines) : -1,
    ...(nameKey(inLines).includes("id") ? [bare, own] : [own, bare]),
  ].find((position) => position >= 0);
  if (key === undefined || !OF_ORDERS.some((fact) => columns.facts.has(fact))) return undefined;

  const facts = new Map([...columns.facts].filter(([fact]) => !OF_LINES.includes(fact))).set("order", [key]);
  const suits = (role: Role | null): boolean =>
    has(role, "ofOrder") || (role?.startsWith("discount") ?? false);
  const money = columns.money.flatMap((column) => {
    const [usual, rare] = [column.usual.filter((role) => !role || suits(role)), column.rare.filter(suits)];
    // The lines may have the same amount in a column of their own.
    const unread = topicOf(column) === "total" || usual.includes(null) ? [] : [null];
    if (![...usual, ...rare].some(Boolean)) return [];
    return {
      ...column,
      usual: usual.length > 0 ? usual : rare,
      rare: [...(usual.length > 0 ? rare : []), ...unread],
    };
  });
  return { ...columns, facts, money };
}
