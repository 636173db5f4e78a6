import { sql } from "drizzle-orm";
import { countWrongMarks, rebuildMarks } from "../connection/index.js";
import type { Kept } from "./kept.js";
import { markedConnections } from "./marked-connections.js";

export const keptMarks: readonly Kept[] = markedConnections.map(([listed, connection]) => ({
  name: `Marks of ${listed}`,
  countWrong: (tx) => countWrongMarks(connection, tx),
  repair: (tx, wrong) =>
    wrong === undefined ? tx.execute(sql.raw(connection.setupSql(tx))) : rebuildMarks(connection, tx),
}));
