import type { Socket } from "node:net";
import type { FastifyReply } from "fastify";
import type { Caller } from "../auth/tokens.js";
import { Visit } from "../fairness/visit.js";
import { Refusal } from "../refusal.js";
import type { Services } from "../services.js";

/** Gives each GraphQL request its Visit, which stops if the client hangs up and ends when the reply has left. */
export function visitOpener(services: Services): (reply: FastifyReply, caller: Caller | undefined) => Visit {
  const { settings, accounts, memoryGate } = services;
  // By socket: a reply that waits behind another on its connection is not told when that closes.
  const open = new WeakMap<Socket, Set<Visit>>();

  function visitsOn(socket: Socket): Set<Visit> {
    const known = open.get(socket);
    if (known) return known;
    const visits = new Set<Visit>();
    open.set(socket, visits);
    socket.once("close", () => visits.forEach(abandon));
    return visits;
  }

  return ({ request: { socket }, raw: response }, caller) => {
    // In local mode nothing but the connection tells one caller from another.
    const account = caller
      ? accounts.greet(caller.id ?? `port ${socket.remotePort}`, performance.now())
      : accounts.anonymous;
    const visit = new Visit(account, settings, memoryGate);
    const visits = visitsOn(socket).add(visit);
    response.on("finish", () => {
      visits.delete(visit);
      visit.end();
    });
    if (socket.destroyed) abandon(visit);
    return visit;
  };
}

function abandon(visit: Visit): void {
  visit.stop(new Refusal("CANCELLED", "The client hung up."));
  visit.end();
}
