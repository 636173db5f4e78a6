import type { Fact } from "./columns/fields.js";
import { positionOf, type Columns } from "./columns/match.js";
import { nameKey } from "./columns/names.js";
import { doubles, headerTaken, unknownColumns } from "./columns/problems.js";
import { BARE_KEY } from "./columns/usual-names.js";
import type { Table } from "./file/table.js";
import { has } from "./money/roles.js";
import type { ImportOptions } from "./options.js";
import { ImportRefused, BadInput } from "./refusal.js";

/** Tables that are stored as one: a table of lines alone, or lists of orders with the tables of their lines. */
export type Group = readonly { readonly table: Table; readonly columns: Columns }[];

const OF_LINES: readonly Fact[] = ["sku", "quantity", "productName", "description", "category"];
const OF_ORDERS: readonly Fact[] = ["date", "status", "customer", "customerName", "email"];

export function groupTables(tables: readonly Table[], options: ImportOptions): Group[] {
  const lines = tables.find(({ header }) => header.lacks.length === 0)?.header.columns;
  const members = tables.map((table) => {
    const { columns, lacks } = table.header;
    const asOrders = lacks.length > 0 ? listOfOrders(columns, lines) : undefined;
    if (lacks.length === 0 || (lines && asOrders)) return { table, columns: asOrders ?? columns };
    const hint = "If it is a list of orders, name the file of their lines in the same command.";
    const hints = asOrders && !OF_LINES.some((fact) => columns.facts.has(fact)) ? [hint] : [];
    return refuse(table, [...unknownColumns(columns.names, options), ...lacks, ...hints]);
  });
  const isJoined = tables.some(({ header }) => header.lacks.length > 0);
  const groups = isJoined ? [members] : members.map((member) => [member]);
  for (const group of groups) {
    const names = group.flatMap(({ columns }) => columns.names);
    for (const { table, columns } of group) {
      const problems = [...unknownColumns(names, options), ...doubles(columns)];
      if (problems.length > 0) refuse(table, problems);
    }
  }
  return groups;
}

function refuse({ name, header }: Table, problems: readonly string[]): never {
  throw new ImportRefused(new BadInput(...problems, headerTaken(header.columns, header.line)), name);
}

/** Its key is the column that the lines call their order by, or else its `id`, or else its own order number. */
function listOfOrders(columns: Columns, lines: Columns | undefined): Columns | undefined {
  const inLines = lines?.names[lines.facts.get("order")?.[0] ?? -1] ?? "";
  const own = columns.facts.get("order")?.[0] ?? -1;
  const bare = positionOf(columns.names, BARE_KEY);
  const key = [
    columns.chosen.has(own) ? own : -1,
    inLines ? positionOf(columns.names, inLines) : -1,
    ...(nameKey(inLines).includes(BARE_KEY) ? [bare, own] : [own, bare]),
  ].find((position) => position >= 0);
  if (key === undefined || !OF_ORDERS.some((fact) => columns.facts.has(fact))) return undefined;

  const facts = new Map([...columns.facts].filter(([fact]) => !OF_LINES.includes(fact))).set("order", [key]);
  const money = columns.money.flatMap(({ position, likely, possible }) => {
    const roles = [...likely, ...possible].filter(
      (role) => has(role, "ofOrder") || role === "discountPercent" || role === "discountRate",
    );
    const isSure = (role: (typeof roles)[number]): boolean =>
      likely.includes(role) || !likely.some((one) => roles.includes(one));
    const column = {
      position,
      likely: [...roles.filter(isSure), ...likely.filter((role) => role === null)],
      // The lines may have the same amount in a column of their own.
      possible: [...roles.filter((role) => !isSure(role)), null],
    };
    return roles.length > 0 ? [column] : [];
  });
  return { ...columns, facts, money };
}
