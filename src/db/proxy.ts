// Proxies differ in what they pass on, and do not say so. We find out by trying, before a pool is opened.
import type postgres from "postgres";
import { errorCode } from "./failure.js";
import { briefly, type Peer } from "./greet.js";
import type { Route } from "./libpq/routes.js";
import { openSocket } from "./socket.js";

export type SessionSettings = Readonly<Record<string, string>>;

type AddSettings = (route: Route, settings: SessionSettings) => Route;

const asParameters: AddSettings = (route, settings) => ({
  ...route,
  connection: { ...route.connection, ...settings },
});

/** Some proxies, such as Neon's, pass on only this one of the start-up parameters. */
const asOptions: AddSettings = (route, settings) => {
  const flags = Object.entries(settings).map(([name, value]) => `-c ${name}=${value.replaceAll(" ", "\\ ")}`);
  return asParameters(route, { options: [route.connection?.options ?? [], flags].flat().join(" ") });
};

/** No database has this timeout by chance. */
const TRIAL_TIMEOUT = "987653ms";
const QUERY_CANCELED = "57014";

/** The driver's options for `peer`, whether its sessions will then have the settings, and whether each is one client's. */
export async function routeThrough(
  peer: Peer,
  settings: SessionSettings,
): Promise<{ route: Route; hasSettings: boolean; ownsSession: boolean }> {
  const { pgbouncer, prepare } = peer.keywords;
  if (!peer.proxied && pgbouncer !== "true")
    return { route: asParameters(peer.route, settings), hasSettings: true, ownsSession: true };

  const route = { socket: openSocket, ...peer.route };
  const addSettings = pgbouncer === "true" ? undefined : await wayToOwnSession(route, settings);
  const ownsSession = addSettings !== undefined || pgbouncer === "false";
  const prepares = async (): Promise<boolean> =>
    ownsSession || (pgbouncer !== "true" && (await tracksPreparedStatements(route)));
  return {
    hasSettings: addSettings !== undefined,
    ownsSession,
    route: {
      ...(addSettings?.(route, settings) ?? route),
      prepare: prepare ? prepare !== "false" : await prepares(),
      // PgBouncer hands a connection on after one statement's answer, and loses that of the next in the pipeline.
      ...(!ownsSession && { max_pipeline: 1 }),
    },
  };
}

/** A pooler that shares sessions among its clients refuses their settings, drops them, or gives two the same session. */
async function wayToOwnSession(route: Route, settings: SessionSettings): Promise<AddSettings | undefined> {
  const sessionOf = (client: postgres.Sql): Promise<[{ pid: number; timeout: string }]> =>
    client`select pg_backend_pid() as pid, current_setting('statement_timeout') as timeout`;

  for (const addSettings of [asParameters, asOptions]) {
    const trial = addSettings(
      { ...route, prepare: false },
      { ...settings, statement_timeout: TRIAL_TIMEOUT },
    );
    const works = briefly(trial, async (client) => {
      const [{ pid, timeout }] = await sessionOf(client);
      if (timeout !== TRIAL_TIMEOUT) return false;
      const [another] = await briefly(trial, sessionOf);
      const [again] = await sessionOf(client);
      return another.pid !== pid && again.pid === pid;
    });
    if (await works.catch(() => false)) return addSettings;
  }
  return undefined;
}

/** PgBouncer 1.21 and later can prepare a statement in whichever session needs it. It does so under a name of its own. */
function tracksPreparedStatements(route: Route): Promise<boolean> {
  return briefly({ ...route, prepare: true }, (client) =>
    client.begin("isolation level read committed", async (tx) => {
      const found = await tx<{ name: string }[]>`
        select name from pg_prepared_statements where statement = current_query()`;
      if (!found.some(({ name }) => name === found.statement.name)) return found.length > 0;
      await tx.unsafe(`deallocate "${found.statement.name}"`);
      return false;
    }),
  ).catch(() => false);
}

/** Whether a statement ends at `timeoutMs` without our settings: by the role's own timeout, or by a cancel request. */
export async function canStopStatements(route: Route, timeoutMs: number): Promise<boolean> {
  const stopsAfter = (cancelAfterMs: number): Promise<boolean> =>
    briefly({ ...route, prepare: false, cancel_timeout: 2 }, async (client) => {
      const limited = await client`
        select from pg_settings where name = 'statement_timeout' and setting::int between 1 and ${2 * timeoutMs}`;
      if (limited.length === 0)
        await client`select pg_sleep(1)`.simple().signal(AbortSignal.timeout(cancelAfterMs));
      return limited.length > 0;
    }).catch((error: unknown) => errorCode(error) === QUERY_CANCELED);
  // On a busy machine, the first cancel request may arrive before its statement does.
  return (await stopsAfter(100)) || stopsAfter(500);
}
