import type { Session } from "../definition/drizzle-internals.js";
import type { Tuple } from "../sql/statement.js";
import { EXACT_OIDS, untilAborted, type Driver } from "./driver.js";

interface Client {
  query(config: object): Promise<{ rows: Tuple[] }>;
}

interface Pool extends Client {
  readonly totalCount: number;
  connect(): Promise<Client & NodeJS.EventEmitter & { release(broken?: boolean): void }>;
}

const asText = (text: string): string => text;
const ignore = (): void => {};

/** Statements are never named: node-postgres has no setting to turn that off behind a pooler. */
export function nodePostgresDriver(client: object, usual: ReturnType<Session["nodePostgresTypes"]>): Driver {
  const types = {
    getTypeParser: (oid: number, format?: string) =>
      EXACT_OIDS.includes(oid) ? asText : usual.getTypeParser(oid, format),
  };
  const run: Driver["run"] = async ({ text, parameters }, signal) => {
    const query = (client as Client).query({ text, values: parameters, rowMode: "array", types });
    return (await untilAborted(query, signal)).rows;
  };
  if (!("totalCount" in client)) return { run };
  return {
    run,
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
