import { memoized } from "../definition/cache.js";
import type { Statement, Tuple } from "../sql/statement.js";
import { TEXT_OIDS, untilAborted, type Driver } from "./driver.js";

interface Client {
  query(config: object): Promise<{ rows: Tuple[] }>;
}

interface TypeParsers {
  getTypeParser(oid: number, format?: string): unknown;
}

type ClientClass = new () => TypeParsers;

interface Pool extends Client {
  readonly Client: ClientClass;
  readonly totalCount: number;
  connect(): Promise<Client & NodeJS.EventEmitter & { release(broken?: boolean): void }>;
}

const lastSent = new WeakMap<object, Promise<unknown>>();

const asText = (text: string): string => text;
const ignore = (): void => {};

/** Statements are never named: node-postgres has no setting to turn that off behind a pooler. */
export function nodePostgresDriver(client: object): Driver {
  const Class = (client as Partial<Pool>).Client ?? (client.constructor as ClientClass);
  const send = async ({ text, parameters }: Statement): Promise<Tuple[]> => {
    const config = { text, values: parameters, rowMode: "array", types: parsersOf(Class) };
    return (await (client as Client).query(config)).rows;
  };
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
        driver: nodePostgresDriver(connection),
        release(broken) {
          connection.release(broken);
          connection.off("error", ignore);
        },
      };
    },
  };
}

/**
 * Like Drizzle, we use the parsers that are set on the `pg` module. The engine does not import that module,
 * so it asks them of a client with no settings of its own, which is never connected.
 */
const parsersOf = memoized((Class: ClientClass): TypeParsers => {
  const usual = new Class();
  return {
    getTypeParser: (oid, format) => (TEXT_OIDS.includes(oid) ? asText : usual.getTypeParser(oid, format)),
  };
});

/** A single client warns if it is given a query while it runs another. */
function inTurn(client: object, send: () => Promise<Tuple[]>): Promise<Tuple[]> {
  const sent = lastSent.get(client)?.then(send) ?? send();
  lastSent.set(client, sent.then(ignore, ignore));
  return sent;
}
