import type { Tuple } from "../sql/statement.js";
import { EXACT_OIDS, untilAborted, type Driver } from "./driver.js";

interface Client {
  query(text: string, parameters: readonly unknown[], options: object): Promise<{ rows: Tuple[] }>;
}

/** Dates, times and intervals, and arrays of them and of numeric: Drizzle's columns expect these as text too. */
const DRIZZLES_OIDS = [1082, 1114, 1184, 1186, 1115, 1182, 1185, 1187, 1231];

const OPTIONS = {
  rowMode: "array",
  parsers: Object.fromEntries([...EXACT_OIDS, ...DRIZZLES_OIDS].map((oid) => [oid, (text: string) => text])),
};

export function pgliteDriver(client: object): Driver {
  return {
    run: async ({ text, parameters }, signal) =>
      (await untilAborted((client as Client).query(text, parameters, OPTIONS), signal)).rows,
  };
}
