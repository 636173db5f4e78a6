import { subscribe, unsubscribe } from "node:diagnostics_channel";
import { anApi } from "./api.js";
import type { Settings } from "./cli.js";
import { aDatabase, type TestDatabase } from "./database.js";

interface PlanNode {
  "Node Type": string;
  "Actual Rows": number;
  "Shared Hit Blocks": number;
  "Shared Read Blocks": number;
  Plans?: PlanNode[];
}

const AUTO_EXPLAIN = {
  session_preload_libraries: "auto_explain",
  "auto_explain.log_min_duration": "0",
  "auto_explain.log_analyze": "on",
  "auto_explain.log_buffers": "on",
  "auto_explain.log_timing": "off",
  "auto_explain.log_format": "json",
  "auto_explain.log_level": "notice",
};

/**
 * A server whose statements can be watched. PostgreSQL itself reports the plan that each one really ran
 * with, and with one connection, a statement's tenth run is its prepared plan's tenth.
 */
export async function aWatchedApi(env: Settings = {}, given?: TestDatabase) {
  const database = given ?? (await aDatabase());
  const name = new URL(database.url).pathname.slice(1);
  for (const [setting, value] of Object.entries(AUTO_EXPLAIN)) {
    await database.sql.unsafe(`alter database ${name} set ${setting} = '${value}'`);
  }
  const api = await anApi({ PAGEBOUND_POOL_SIZE: "1", ...env }, database);

  async function statementsOf(work: () => Promise<unknown>) {
    const reports: string[] = [];
    const listener = (event: unknown) => {
      const { database, notice } = event as { database: string; notice: { message: string } };
      if (database === name) reports.push(notice.message);
    };
    subscribe("postgres:notice", listener);
    await work().finally(() => unsubscribe("postgres:notice", listener));
    // Once only, the driver looks up unknown types.
    return reports.map(statementIn).filter(({ text }) => !/pg_catalog\.pg_type/.test(text));
  }

  const buffersOf = async (work: () => Promise<unknown>) => {
    const statements = await statementsOf(work);
    if (statements.length === 0) throw new Error("No statement was seen.");
    return statements.reduce((sum, { buffers }) => sum + buffers, 0);
  };
  return { ...api, statementsOf, buffersOf };
}

function statementIn(report: string) {
  const { "Query Text": text, Plan: plan } = JSON.parse(report.slice(report.indexOf("{"))) as {
    "Query Text": string;
    Plan: PlanNode;
  };
  const steps = (node: PlanNode): string[] => [node["Node Type"], ...(node.Plans ?? []).flatMap(steps)];
  return {
    text,
    rows: plan["Actual Rows"],
    buffers: plan["Shared Hit Blocks"] + plan["Shared Read Blocks"],
    steps: steps(plan),
  };
}
