// For `pagebound check`. The package does not export these.
import type { Queryable } from "../definition/definition.js";
import { Reader } from "../driver/reader.js";
import { numberIn } from "../load/list-loader.js";
import { usableRuns } from "../counts/marks/catalog.js";
import { faultsSql } from "../counts/marks/faults.js";
import { rebuildCall } from "../counts/marks/fold-function.js";
import type { Layout } from "../counts/marks/layout.js";
import { markSetOf } from "../counts/marks/mark-set.js";
import { TableConnection } from "./table-connection.js";

/** How many of a connection's stored ranks a recount contradicts. Undefined if its marks are not being kept. */
export async function countWrongMarks(connection: object, db: Queryable): Promise<number | undefined> {
  const usable = await askEach(
    connection,
    db,
    (layout) => `select count(*) from (${usableRuns(layout)}) runs`,
  );
  if (usable.includes(0)) return undefined;
  return (await askEach(connection, db, faultsSql)).reduce((sum, wrong) => sum + wrong, 0);
}

/** Counts a connection's rows afresh, while others go on reading and writing. */
export async function rebuildMarks(connection: object, db: Queryable): Promise<void> {
  await askEach(connection, db, (layout) => `select ${rebuildCall(layout)}`);
}

async function askEach(
  connection: object,
  db: Queryable,
  select: (layout: Layout) => string,
): Promise<number[]> {
  const reader = Reader.of(db);
  const answers = [];
  for (const { layout } of markSetOf(TableConnection.modelOf(connection), reader.dialect).lists)
    answers.push(numberIn(await reader.run({ text: select(layout), parameters: [], reusable: false })));
  return answers;
}
