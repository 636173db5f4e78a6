import formBody from "@fastify/formbody";
import type { FastifyInstance, FastifyReply, FastifyRequest } from "fastify";
import { GraphQLError } from "graphql";
import { Readable } from "node:stream";
import { finished } from "node:stream/promises";
import { z } from "zod";
import { ofOwnCustomer } from "../../api/context.js";
import { errorCode } from "../../db/failure.js";
import { orders } from "../../db/tables.js";
import { exportLines, type ExportFormat } from "../../export/export-lines.js";
import { listingOf, parseListArguments } from "../../export/listing.js";
import type { Listing } from "../../export/statements.js";
import { requireCaller } from "../auth/viewer.js";
import { schema } from "../graphql/schema.js";
import { checkVariables } from "../limits.js";
import { reporter } from "../logging.js";
import { Refusal, refusalFor } from "../refusal.js";
import type { Services } from "../services.js";
import { flag, once, queryOf } from "./query.js";
import { isFromBrowser } from "./web-route.js";

const MEDIA_TYPES = { csv: "text/csv; charset=utf-8", ndjson: "application/x-ndjson" } as const;

const PATHS = { "/orders/:number/lines": "lines", "/lines": "lines", "/orders": "orders" } as const;

/** A reader that takes nothing for this long loses its place, and the snapshot that it holds open. */
const STALL_MS = 60_000;

/** A misspelt `filter` must not give every order. */
const parameters = z.strictObject({ order: once, filter: once, orderBy: once, excel: flag });

/** A browser streams a form's reply to disk, but cannot give the form a header. See RFC 6750, section 2.2. */
const tokenForm = z.object({ access_token: z.string() });

export async function addExportRoutes(app: FastifyInstance, services: Services): Promise<void> {
  await app.register(async (scope) => {
    await scope.register(formBody);
    scope.setErrorHandler((error, request, reply) => {
      if (!(error instanceof Refusal && isFromBrowser(request))) throw error;
      const plain = reply
        .code(error.status)
        .headers(Object.fromEntries(error.headers))
        .type("text/plain; charset=utf-8");
      return plain.send(`The download did not start. ${error.message}\n`);
    });
    for (const [path, of] of Object.entries(PATHS)) {
      for (const format of ["csv", "ndjson"] as const) {
        scope.route({
          method: ["GET", "POST"],
          url: `${path}.${format}`,
          handler: (request, reply) => download(services, { of, format }, request, reply),
        });
      }
    }
  });
}

async function download(
  services: Services,
  { of, format }: { of: Listing["of"]; format: ExportFormat },
  request: FastifyRequest,
  reply: FastifyReply,
): Promise<FastifyReply> {
  const { authenticate, databases, exportQuota, settings } = services;
  const token = tokenForm.safeParse(request.body).data?.access_token;
  const caller = requireCaller(await authenticate(token ? `Bearer ${token}` : request.headers.authorization));
  const { order, excel, ...texts } = queryOf(request, parameters);
  const { number: orderNumber = order } = request.params as { number?: string };
  if (excel && format !== "csv") throw new Refusal("BAD_REQUEST", "excel is for CSV only.");
  const list = checked(() => parseListArguments(schema, of, texts));
  checkVariables(list, settings);
  const left = new AbortController();
  reply.raw.once("close", () => left.abort());

  await exportQuota.pass(async () => {
    const viewer = await services.viewerOf(caller);
    const lines = await databases.read(async ({ queries: db, exports }) => {
      const context = { db, viewer };
      const scope = ofOwnCustomer(orders.customerId)(context);
      const listing = checked(() => listingOf(context, list));
      const options = { format, excel, listing, orderNumber, scope, signal: left.signal };
      return exportLines(exports, options).catch((error: unknown) => {
        throw left.signal.aborted ? new Refusal("CANCELLED", "The reader left.") : error;
      });
    });
    if (!lines) throw new Refusal("NOT_FOUND", "There is no such order.");

    // Only plain characters of the number go into the header.
    const name = orderNumber === undefined ? of : `order-${orderNumber.replace(/[^\w.-]+/g, "_")}`;
    reply.type(MEDIA_TYPES[format]).header("cache-control", "no-store");
    reply.header("content-disposition", `attachment; filename="${name}.${format}"`);
    await send(services, lines, reply);
  }, caller);
  return reply;
}

function checked<Value>(read: () => Value): Value {
  try {
    return read();
  } catch (error) {
    const isBadInput = error instanceof GraphQLError && error.extensions.code === "BAD_USER_INPUT";
    throw isBadInput ? new Refusal("BAD_REQUEST", error.message) : error;
  }
}

/** Resolves when the lines have let go of their connection. */
async function send({ logger }: Services, lines: Readable, reply: FastifyReply): Promise<void> {
  const { id: requestId, method, socket } = reply.request;
  reply.raw.setTimeout(STALL_MS);
  const wanted = method !== "HEAD" && !socket.destroyed;
  const ended = finished(wanted ? lines : lines.destroy());
  // On a failure Fastify cuts the connection before the last chunk, which clients report as an error.
  void reply.send(wanted ? lines : Readable.from([]));
  await ended.catch((error: unknown) => {
    if (!wanted) return;
    const cause =
      errorCode(error) === "ERR_STREAM_PREMATURE_CLOSE"
        ? "READER_LEFT"
        : refusalFor(error, reporter(logger, requestId)).extensions.code;
    logger.warn({ requestId, cause }, "export cut short");
  });
}
