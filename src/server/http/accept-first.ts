import { setImmediate as nextTurn } from "node:timers/promises";
import type { FastifyInstance } from "fastify";

/** So that a steady stream of connections cannot hold requests back for ever. */
const MOST_TURNS = 256;

/**
 * Node accepts one connection in each turn of its event loop, and a busy server's turns are long, so the last
 * of a burst would wait many seconds. Requests therefore wait until a turn has brought no new connection.
 */
export function acceptFirst(app: FastifyInstance): void {
  let accepting: Promise<void> | undefined;
  let arrived = false;

  async function untilNoneArrives(): Promise<void> {
    // The end of the turn that brought the first.
    await nextTurn();
    for (let turn = 0; arrived && turn < MOST_TURNS; turn++) {
      arrived = false;
      await nextTurn();
    }
    accepting = undefined;
  }

  app.server.on("connection", () => {
    arrived = true;
    accepting ??= untilNoneArrives();
  });
  // Each goes on in a callback of its own, so that its time can be charged to its caller.
  app.addHook("onRequest", (_request, _reply, done) =>
    accepting ? void accepting.then(() => setImmediate(done)) : done(),
  );
}
