import { median } from "../support/measure.js";
import { startPagebound, type ServerProcess } from "../support/server-process.js";
import { diceFor, type Ask, type Request, type Send, type Subject } from "./subject.js";

export interface Timing {
  readonly request: Request;
  readonly milliseconds: number;
  /** Of the first pages that were timed in turn with it. */
  readonly firstPage: number;
  readonly matched: number | undefined;
}

const WARM_UP = { firstPage: 500, request: 5 };
const SAMPLES_OF_A_SCAN = 3;

/** Medians for one client. */
export async function timeAll(
  subject: Subject,
  url: string,
  rows: number,
  samples: number,
): Promise<Timing[]> {
  const server = await startPagebound(url, { settings: { PAGEBOUND_STATEMENT_TIMEOUT_MS: "300000" } });
  const [ask, dice] = [askerOf(server), diceFor(rows)];
  async function afterAWrite(send: Send): Promise<{ time: number; count: number | undefined }> {
    await subject.write(ask, dice);
    const start = performance.now();
    const count = await send();
    return { time: performance.now() - start, count };
  }

  try {
    const firstPage = await subject.firstPage.prepare(ask, dice);
    for (let run = 0; run < WARM_UP.firstPage; run++) await firstPage();
    const timings: Timing[] = [];
    for (const request of subject.requests) {
      const send = await request.prepare(ask, dice);
      for (let run = 0; request.most && run < WARM_UP.request; run++) await send();
      const pairs = [];
      for (let run = 0; run < (request.most ? samples : SAMPLES_OF_A_SCAN); run++) {
        pairs.push({ first: await afterAWrite(firstPage), own: await afterAWrite(send) });
      }
      const counts = pairs.flatMap(({ own }) => own.count ?? []);
      timings.push({
        request,
        milliseconds: median(pairs.map(({ own }) => own.time)),
        firstPage: median(pairs.map(({ first }) => first.time)),
        matched: counts.length > 0 ? Math.round(median(counts)) : undefined,
      });
    }
    return timings;
  } finally {
    await server.stop();
  }
}

function askerOf({ origin, headers }: ServerProcess): Ask {
  return async <Data>(query: string, variables?: object) => {
    const response = await fetch(`${origin}/graphql`, {
      method: "POST",
      headers,
      body: JSON.stringify({ query, variables }),
    });
    const { data, errors } = (await response.json()) as { data: Data; errors?: unknown };
    if (errors) throw new Error(`${query} failed: ${JSON.stringify(errors)}`);
    return data;
  };
}
