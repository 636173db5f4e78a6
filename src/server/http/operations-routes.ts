import type { FastifyInstance } from "fastify";
import { requireStaff } from "../auth/viewer.js";
import { Refusal } from "../refusal.js";
import type { Services } from "../services.js";

export function addOperationsRoutes(
  app: FastifyInstance,
  services: Services,
  isDraining: () => boolean,
): void {
  const { databases, metrics, authenticate } = services;
  // The route is public, so callers share one probe rather than each costing a statement.
  let probe: Promise<unknown> | undefined;

  app.get("/healthz", () => ({ status: "ok" }));

  app.get("/readyz", async () => {
    if (isDraining()) throw new Refusal("UNAVAILABLE", "The server is shutting down.");
    probe ??= databases.primary.probes.$client`select`.finally(() => (probe = undefined));
    await probe.catch(() => {
      throw new Refusal("UNAVAILABLE", "The primary database does not answer.");
    });
    await databases.primary.inspect();
    return { status: "ready" };
  });

  app.get("/metrics", async (request, reply) => {
    const caller = await authenticate(request.headers.authorization);
    if (caller?.role !== "metrics") requireStaff(caller, "read metrics");
    return reply.type(metrics.registry.contentType).send(await metrics.text());
  });
}
