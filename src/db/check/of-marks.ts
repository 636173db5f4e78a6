import type { Connection } from "../../engine/index.js";
import type { Kept } from "./kept.js";

export type Marked = readonly [
  listed: string,
  connection: Pick<Connection<never, never, never, never, never, never>, "checkMarks" | "repairMarks">,
];

export const keptMarks = ([listed, connection]: Marked): Kept => ({
  name: `Marks of ${listed}`,
  async countWrong(tx) {
    const checks = await connection.checkMarks(tx);
    const inState = (wanted: string): typeof checks => checks.filter(({ state }) => state === wanted);
    const indexes = inState("no index").map(({ index }) => index);
    if (inState("missing").length > 0) return "missing or switched off";
    if (inState("wrong").length > 0) return inState("wrong").length;
    if (inState("stale").length > 0) return "stale";
    return indexes.length > 0 ? `no index. Run: ${indexes.join(" ")}` : 0;
  },
  repair: (tx) => connection.repairMarks(tx),
});
