import type { Socket } from "node:net";
import type { FastifyReply } from "fastify";
import type { Caller } from "../auth/tokens.js";
import { PendingRequest } from "../fairness/pending-request.js";
import { Refusal } from "../refusal.js";
import type { Services } from "../services.js";

/** Gives each GraphQL request a PendingRequest, which stops if the client hangs up and ends when the reply has left. */
export function requestTracker(
  services: Services,
): (reply: FastifyReply, caller: Caller | undefined) => PendingRequest {
  const { settings, tracker, memoryQuota } = services;
  // By socket: a reply that waits behind another on its connection is not told when that closes.
  const open = new WeakMap<Socket, Set<PendingRequest>>();

  function requestsOn(socket: Socket): Set<PendingRequest> {
    const known = open.get(socket);
    if (known) return known;
    const requests = new Set<PendingRequest>();
    open.set(socket, requests);
    socket.once("close", () => requests.forEach(abandon));
    return requests;
  }

  return ({ request: { socket }, raw: response }, caller) => {
    // In local mode nothing but the connection tells one caller from another.
    const usage = caller
      ? tracker.noteRequest(caller.id ?? `port ${socket.remotePort}`, performance.now())
      : tracker.anonymous;
    const pending = new PendingRequest(usage, settings, memoryQuota);
    const requests = requestsOn(socket).add(pending);
    response.on("finish", () => {
      requests.delete(pending);
      pending.end();
    });
    if (socket.destroyed) abandon(pending);
    return pending;
  };
}

function abandon(pending: PendingRequest): void {
  pending.stop(new Refusal("CANCELLED", "The client hung up."));
  pending.end();
}
