import postgres from "postgres";

/** Set by the Jest projects `citus`, and `sharded`, which gives Citus's statement forms to a plain PostgreSQL. */
export const SHARDING = (globalThis as { SHARDING?: "citus" | "forms" }).SHARDING;

export const SHARDS = 4;

/** Runs statements in one database of the server at `url`. */
export async function administer(url: string, database: string | undefined, ...statements: string[]) {
  const admin = postgres(url, { max: 1, onnotice: false, ...(database && { database }) });
  try {
    let rows: postgres.Row[] = [];
    for (const statement of statements) rows = await admin.unsafe(statement);
    return rows;
  } finally {
    await admin.end();
  }
}

/** The workers that the coordinator's own database knows. They must take the same role and password. */
export async function workersOf(coordinator: string) {
  const nodes = await administer(
    coordinator,
    undefined,
    "select nodename, nodeport from pg_dist_node where groupid <> 0 and noderole = 'primary' order by nodeid",
  );
  return nodes.map(
    ({ nodename, nodeport }) =>
      Object.assign(new URL(coordinator), { hostname: nodename, port: nodeport }).href,
  );
}

/** Citus makes no database on the workers, and each database has a list of nodes of its own. */
export async function joinCluster(coordinator: string, workers: string[], database: string) {
  await Promise.all(workers.map((worker) => administer(worker, undefined, `create database ${database}`)));
  await Promise.all(
    [coordinator, ...workers].map((node) => administer(node, database, "create extension citus")),
  );
  const address = (url: string) => `'${new URL(url).hostname}', ${new URL(url).port || 5432}`;
  await administer(
    coordinator,
    database,
    `select citus_set_coordinator_host(${address(coordinator)})`,
    ...workers.map((worker) => `select citus_add_node(${address(worker)})`),
  );
}
