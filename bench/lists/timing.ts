import { randomBytes } from "node:crypto";
import { signToken } from "../../src/server/auth/tokens.js";
import { authSettings } from "../../src/server/settings.js";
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

/** PostgreSQL plans a statement afresh for its first five runs, and a jump has a statement for each direction and place of nulls. */
const WARM_UP = { firstPage: 500, request: 30 };
const SAMPLES_OF_A_SCAN = 3;

/** Medians for one client of the server. */
export async function timeAll(
  subject: Subject,
  url: string,
  rows: number,
  samples: number,
): Promise<Timing[]> {
  const { customer } = subject;
  const auth = { PAGEBOUND_JWT_SECRET: randomBytes(32).toString("base64") };
  const settings = { PAGEBOUND_STATEMENT_TIMEOUT_MS: "300000", ...(customer && auth) };
  const server = await startPagebound(url, { settings });
  try {
    const withToken = async (claims: Parameters<typeof signToken>[1]): Promise<Ask> => {
      const authorization = `Bearer ${await signToken(authSettings.parse(auth), claims, "1h")}`;
      return askerOf({ ...server, headers: { ...server.headers, authorization } });
    };
    const staff = customer ? await withToken({ role: "staff" }) : askerOf(server);
    const ask = customer ? await withToken({ role: "customer", handle: customer }) : staff;
    return await timeRequests(
      { ...subject, write: (_, dice) => subject.write(staff, dice) },
      ask,
      rows,
      samples,
    );
  } finally {
    await server.stop();
  }
}

export async function timeRequests(
  subject: Pick<Subject, "firstPage" | "requests" | "write">,
  ask: Ask,
  rows: number,
  samples: number,
): Promise<Timing[]> {
  const dice = diceFor(rows);
  async function afterAWrite(send: Send): Promise<{ time: number; count: number | undefined }> {
    await subject.write(ask, dice);
    const start = performance.now();
    const count = await send();
    return { time: performance.now() - start, count };
  }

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
