// For `pagebound check`. The package does not export these.
import type { Queryable } from "../definition/definition.js";
import { Reader } from "../driver/reader.js";
import { numberIn } from "../load/list-loader.js";
import { usableRuns } from "../sql/marks/catalog.js";
import { faultsSql } from "../sql/marks/faults.js";
import { markSetOf } from "../sql/marks/mark-set.js";
import { TableConnection } from "./table-connection.js";

/** How many of a connection's stored ranks a recount contradicts. Undefined if its marks are not being kept. */
export async function countWrongMarks(connection: object, db: Queryable): Promise<number | undefined> {
  const reader = Reader.of(db);
  const ask = async (text: string): Promise<number> =>
    numberIn(await reader.run({ text, parameters: [], reusable: false }));
  let wrong = 0;
  for (const { layout } of markSetOf(TableConnection.modelOf(connection), reader.dialect).lists) {
    if (!(await ask(`select count(*) from (${usableRuns(layout)}) runs`))) return undefined;
    wrong += await ask(faultsSql(layout));
  }
  return wrong;
}
