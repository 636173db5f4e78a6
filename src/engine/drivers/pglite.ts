import type { Tuple } from "../sql/statement.js";
import { TEXT_OIDS, untilAborted, type Driver } from "./driver.js";

interface Client {
  query(text: string, parameters: readonly unknown[], options: object): Promise<{ rows: Tuple[] }>;
}

const OPTIONS = {
  rowMode: "array",
  parsers: Object.fromEntries(TEXT_OIDS.map((oid) => [oid, (text: string) => text])),
};

export function pgliteDriver(client: object): Driver {
  return {
    run: async ({ text, parameters }, signal) =>
      (await untilAborted((client as Client).query(text, parameters, OPTIONS), signal)).rows,
  };
}
