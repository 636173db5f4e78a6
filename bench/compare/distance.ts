import postgres from "postgres";
import { median, seconds } from "../support/measure.js";
import { figure } from "../support/report.js";
import { startServer } from "../support/server-process.js";

/** Runs `work` with the URL of a relay that puts the database about a millisecond away. */
export async function atDistance<Result>(
  url: string,
  work: (url: string) => Promise<Result>,
): Promise<Result> {
  const relay = await startServer(["bench/compare/relay.js"], url);
  try {
    const far = new URL(url);
    far.port = new URL(relay.origin).port;
    console.error(
      `The relay adds ${figure((await roundTripMs(far.href)) - (await roundTripMs(url)))} ms to a round trip.`,
    );
    return await work(far.href);
  } finally {
    await relay.stop();
  }
}

async function roundTripMs(url: string): Promise<number> {
  const sql = postgres(url, { max: 1 });
  const times = [];
  for (let count = 0; count < 300; count++) times.push(await seconds(() => sql`select 1`));
  await sql.end();
  return 1000 * median(times);
}
