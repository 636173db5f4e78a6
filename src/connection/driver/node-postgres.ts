import type { Session } from "../definition/drizzle-internals.js";
import type { Statement, Tuple } from "../sql/statement.js";
import { EXACT_OIDS, untilAborted, type Driver } from "./driver.js";

interface Client {
  query(config: object): Promise<{ rows: Tuple[] }>;
}

interface Pool extends Client {
  readonly totalCount: number;
  connect(): Promise<Client & NodeJS.EventEmitter & { release(broken?: boolean): void }>;
}

const lastSent = new WeakMap<object, Promise<unknown>>();

const asText = (text: string): string => text;
const ignore = (): void => {};

/** Statements are never named: node-postgres has no setting to turn that off behind a pooler. */
export function nodePostgresDriver(client: object, usual: ReturnType<Session["nodePostgresTypes"]>): Driver {
  const types = {
    getTypeParser: (oid: number, format?: string) =>
      EXACT_OIDS.includes(oid) ? asText : usual.getTypeParser(oid, format),
  };
  const send = async ({ text, parameters }: Statement): Promise<Tuple[]> =>
    (await (client as Client).query({ text, values: parameters, rowMode: "array", types })).rows;
  if (!("totalCount" in client))
    return {
      run: (statement, signal) =>
        untilAborted(
          inTurn(client, () => send(statement)),
          signal,
        ),
    };
  return {
    run: (statement, signal) => untilAborted(send(statement), signal),
    async reserve(signal) {
      const connection = await untilAborted((client as Pool).connect(), signal, (late) => late.release());
      // Unheard, the loss of an idle connection would end the process. The next statement reports it.
      connection.on("error", ignore);
      return {
        driver: nodePostgresDriver(connection, usual),
        release(broken) {
          connection.release(broken);
          connection.off("error", ignore);
        },
      };
    },
  };
}

/** A single client warns if it is given a query while it runs another. */
function inTurn(client: object, send: () => Promise<Tuple[]>): Promise<Tuple[]> {
  const sent = lastSent.get(client)?.then(send) ?? send();
  lastSent.set(client, sent.then(ignore, ignore));
  return sent;
}
