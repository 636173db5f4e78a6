import { randomUUID } from "node:crypto";
import { serverSettings } from "../../src/server/settings.js";
import { isServed, startWithCallers } from "../support/callers.js";
import { check, printTable } from "../support/report.js";
import { linesOf } from "./long-texts.js";

const AT_ONCE = 10;
const HEAP_MEGABYTES = 512;
const { PAGEBOUND_MAX_REPLY_BYTES: LIMIT } = serverSettings.parse({});

const LARGEST = {
  "long text": linesOf("LONG-", 2, 835, "description"),
  "a long alias": linesOf("WIDE-", 1, 1000, `${"a".repeat(16_700)}: quantity`),
  "most objects": linesOf(
    "WIDE-",
    49,
    1000,
    "id lineNumber description quantity unitPrice amount shippedAt __typename",
  ),
};

/** From ten callers, so that no share holds them back. Each is sent as a new document and then as a compiled one. */
export async function sendLargestReplies(databaseUrl: string): Promise<void> {
  const server = await startWithCallers(databaseUrl, {
    NODE_OPTIONS: `--max-old-space-size=${HEAP_MEGABYTES}`,
  });
  const rows = [];
  try {
    const callers = await Promise.all(Array.from({ length: AT_ONCE }, server.newCaller));
    for (const [reply, query] of Object.entries(LARGEST)) {
      const unseen = await Promise.all(callers.map((send) => send({ query: `${query} # ${randomUUID()}` })));
      const replies = [...unseen, ...(await Promise.all(callers.map((send) => send({ query }))))];
      for (const { start } of replies.filter((one) => !isServed(one))) console.error(`${reply}: ${start}`);
      rows.push({
        reply,
        "of the limit, %": (100 * Math.min(...replies.map(({ bytes }) => bytes))) / LIMIT,
        served: replies.filter(isServed).length,
        "peak memory so far, MB": (await server.usage()).peakMegabytes,
      });
    }
  } finally {
    await server.stop();
  }
  printTable(rows);
  for (const { reply, served, "of the limit, %": size } of rows) {
    check(`${reply}: served, ${AT_ONCE} at once and twice, in ${HEAP_MEGABYTES} MB of heap`, served, "", {
      least: 2 * AT_ONCE,
    });
    check(`${reply}: size, of the limit`, size, "%", { least: 90 });
  }
}
