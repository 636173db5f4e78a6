import { Readable } from "node:stream";
import { finished } from "node:stream/promises";
import type { FastifyInstance } from "fastify";
import { errorCode } from "../../db/failure.js";
import { orders } from "../../db/tables.js";
import { ofOwnCustomer } from "../../graph/scopes.js";
import { exportLines, type ExportFormat } from "../../transfer/export/export-lines.js";
import { requireCaller, viewerOf } from "../auth/viewer.js";
import { reportError } from "../logging.js";
import { Refusal, refusalFor } from "../refusal.js";
import type { Services } from "../services.js";

const MEDIA_TYPES = [
  ["csv", "text/csv; charset=utf-8"],
  ["ndjson", "application/x-ndjson"],
] as const;

/** A reader that takes nothing for this long loses its place, and the snapshot that it holds open. */
const STALL_MS = 60_000;

export function addExportRoutes(
  app: FastifyInstance,
  { authenticate, databases, exportGate, logger }: Services,
): void {
  function logCutShort(requestId: string, error: unknown): void {
    const cause =
      errorCode(error) === "ERR_STREAM_PREMATURE_CLOSE"
        ? "READER_LEFT"
        : refusalFor(error, (fault) => reportError(logger, requestId, fault)).extensions.code;
    logger.warn({ requestId, cause }, "export cut short");
  }

  for (const [format, mediaType] of MEDIA_TYPES) {
    app.get<{ Params: { number: string } }>(`/orders/:number/lines.${format}`, async (request, reply) => {
      const caller = requireCaller(await authenticate(request.headers.authorization));
      const orderNumber = request.params.number;
      await exportGate.pass(async () => {
        const lines = await databases.read(
          async ({ queries: db, exports }): Promise<Readable | undefined> => {
            const scope = ofOwnCustomer(orders.customerId)({ db, viewer: await viewerOf(caller, db) });
            return exportLines(exports, { format, orderNumber, scope });
          },
        );
        if (!lines) throw new Refusal("NOT_FOUND", "There is no such order.");

        reply.type(mediaType).header("cache-control", "no-store");
        reply.header("content-disposition", attachment(orderNumber, format));
        reply.raw.setTimeout(STALL_MS);
        const wanted = request.method !== "HEAD" && !request.socket.destroyed;
        const ended = finished(wanted ? lines : lines.destroy());
        // On a failure Fastify cuts the connection before the last chunk, which clients report as an error.
        void reply.send(wanted ? lines : Readable.from([]));
        await ended.catch((error: unknown) => wanted && logCutShort(request.id, error));
      });
      return reply;
    });
  }
}

/** Only plain characters of the number go into the header. */
function attachment(orderNumber: string, format: ExportFormat): string {
  return `attachment; filename="order-${orderNumber.replace(/[^\w.-]+/g, "_")}.${format}"`;
}
