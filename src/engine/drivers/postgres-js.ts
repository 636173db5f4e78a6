import type { Statement, Tuple } from "../sql/statement.js";
import { TEXT_OIDS, untilAborted, type Driver } from "./driver.js";

/** Only version 4 has the optional members. */
interface Cancellable<Result> extends Promise<Result> {
  signal?(signal: AbortSignal): Promise<Result>;
}

interface Query extends Cancellable<Tuple[]> {
  values(): Query;
  raw(): Promise<RawRows>;
  parsers?(parsers: object): Query;
}

interface RawRows extends Array<(Buffer | null)[]> {
  readonly columns: readonly { type: number; parser?: ((text: string) => unknown) & { array?: boolean } }[];
}

interface Client {
  unsafe(text: string, parameters: readonly unknown[], options: object): Query;
  /** Only a pool has these. */
  readonly begin?: unknown;
  reserve(): Cancellable<Client & { release(): void }>;
}

const AS_TEXT = Object.fromEntries(TEXT_OIDS.map((oid) => [oid, null]));
const RESULT_TYPE_CHANGED = "0A000";

/** Raised when a table has changed under a prepared statement. It gives all statements new text, and so new plans. */
let generation = 0;

export function postgresJsDriver(given: object, inTransaction: boolean): Driver {
  const client = given as Client;
  // In a transaction a stale plan could not be tried again, as its failure ends the transaction.
  if (inTransaction || !client.begin)
    return {
      run: (statement, signal) =>
        send(client, statement, statement.reusable && !!statement.hasFixedTypes, signal),
    };
  return {
    run: (statement, signal) =>
      send(client, statement, statement.reusable, signal).catch((error: { code?: string }) => {
        if (!statement.reusable || error.code !== RESULT_TYPE_CHANGED) throw error;
        generation++;
        return send(client, statement, false, signal);
      }),
    async reserve(signal) {
      const asked = client.reserve();
      const connection = await (signal && asked.signal
        ? asked.signal(signal)
        : untilAborted(asked, signal, (late) => late.release()));
      return { driver: postgresJsDriver(connection, true), release: () => connection.release() };
    },
  };
}

function send(
  client: Client,
  { text, parameters }: Statement,
  prepare: boolean,
  signal?: AbortSignal,
): Promise<Tuple[]> {
  // A query is not sent until it is awaited.
  const current = prepare && generation > 0 ? `${text} /* ${generation} */` : text;
  const query = client.unsafe(current, parameters, { prepare, simple: false });
  if (query.parsers) {
    const exact = query.values().parsers?.(AS_TEXT) ?? query;
    return (signal && exact.signal?.(signal)) ?? exact;
  }
  // Version 3 mixes up a connection's results when it retries a stale plan, so there nothing is prepared.
  const rows = client.unsafe(text, parameters, { prepare: false, simple: false }).raw();
  return untilAborted(rows.then(parsed), signal);
}

/** Version 3 has no parsers for one query, so its rows are fetched as bytes. */
function parsed(rows: RawRows): Tuple[] {
  const parsers = rows.columns.map(({ type, parser }) => (TEXT_OIDS.includes(type) ? undefined : parser));
  // After a statement that failed midway, the connection's next result starts with holes.
  return Array.from(rows.filter(Boolean), (row) =>
    row.map((bytes, index) => {
      const parser = parsers[index];
      const text = bytes?.toString("utf8", parser?.array ? 1 : 0) ?? null;
      return text !== null && parser ? parser(text) : text;
    }),
  );
}
