import { expect, it } from "@jest/globals";
import { anApi } from "../support/api.js";
import { eventually } from "../support/cli.js";
import { aDatabase } from "../support/database.js";

it.each(["pg_current_wal_flush_lsn", "pg_last_wal_replay_lsn"])(
  "warns that lag has no limit where the host lacks %s, and still uses the replica",
  async (name) => {
    const database = await aDatabase();
    await database.sql.unsafe(`alter function pg_catalog.${name} rename to absent`);
    const api = await anApi({ DATABASE_REPLICA_URLS: database.url }, database);

    await eventually(() => api.log.join().includes("PAGEBOUND_MAX_REPLICA_LAG_MS does not apply"), {
      seconds: 30,
    });
    expect(await api.gauge("replicas_up")).toBe(1);
  },
);
