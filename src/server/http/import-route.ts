import multipart from "@fastify/multipart";
import type { FastifyInstance, FastifyReply, FastifyRequest } from "fastify";
import { PassThrough } from "node:stream";
import { z } from "zod";
import { settle } from "../../db/settle.js";
import { parseChoice } from "../../import/columns/choices.js";
import type { ImportOptions, Progress } from "../../import/options.js";
import { ImportRefused } from "../../import/refusal.js";
import type { FileReport } from "../../import/report.js";
import { requireStaff } from "../auth/viewer.js";
import { reportError } from "../logging.js";
import { Refusal, refusalFor } from "../refusal.js";
import type { Services } from "../services.js";
import { flag, once, oneOf, queryOf } from "./query.js";
import { discardBody, receiveFiles, type Upload } from "./upload.js";

type Event =
  | { readonly progress: Progress }
  | { readonly reports: readonly FileReport[] }
  | { readonly problems: readonly string[]; readonly code: unknown };

const repeatable = z.preprocess((given) => [given ?? []].flat(), z.array(z.string()));

/** The command's flags. Strict, since a misspelt `dryRun` would store the file. */
const parameters = z.strictObject({
  map: repeatable,
  ignore: repeatable,
  sheet: repeatable,
  dateOrder: oneOf("dmy", "mdy", "ymd"),
  decimal: oneOf("point", "comma"),
  tax: oneOf("included", "added"),
  encoding: once,
  timezone: once,
  update: flag,
  skipExisting: flag,
  dryRun: flag,
});

export async function addImportRoute(app: FastifyInstance, services: Services): Promise<void> {
  const { authenticate, exportQuota, settings } = services;
  await app.register(async (scope) => {
    // Any other body is refused unread.
    scope.removeAllContentTypeParsers();
    scope.addContentTypeParser("*", (_request, _body, done) => done(null));
    await scope.register(multipart);
    scope.addHook("onResponse", (request, _reply, done) => {
      discardBody(request, settings);
      done();
    });
    scope.post("/import", { config: { upload: true } }, async (request, reply) => {
      const caller = await authenticate(request.headers.authorization);
      requireStaff(caller, "import");
      const options = optionsOf(request);
      await exportQuota.pass(
        async () => run(services, await receiveFiles(request, settings), options, reply),
        caller,
      );
      return reply;
    });
  });
}

function optionsOf(request: FastifyRequest): ImportOptions {
  const { map, ...options } = queryOf(request, parameters);
  try {
    return { ...options, map: map.map(parseChoice) };
  } catch (error) {
    throw new Refusal("BAD_REQUEST", `map is not valid. ${(error as Error).message}`);
  }
}

/** Answers with a line of JSON for each event, the outcome last. */
async function run(
  { databases, logger }: Services,
  files: readonly Upload[],
  options: ImportOptions,
  reply: FastifyReply,
): Promise<void> {
  const { importFiles } = await import("../../import/import-files.js");
  const { id: requestId, socket } = reply.request;
  const db = databases.primary.exports;
  const left = new AbortController();
  reply.raw.once("close", () => left.abort());
  if (socket.destroyed) left.abort();

  const events = new PassThrough();
  let last: string | undefined;
  function tell(event: Event): void {
    // No sooner, so that a failure before the first event has a status of its own.
    if (last === undefined)
      void reply.type("application/x-ndjson").header("cache-control", "no-store").send(events);
    const line = `${JSON.stringify(event)}\n`;
    if (line !== last) events.write(line);
    last = line;
  }
  const onProgress = ({ done, ...step }: Progress): void =>
    tell({ progress: { ...step, done: Math.floor(done * 100) / 100 } });

  try {
    const reports = await importFiles(db, files, { ...options, onProgress, signal: left.signal });
    // The lines are committed, so a failure here must not read as a failed import.
    if (!options.dryRun) await settle(db).catch(() => logger.warn({ requestId }, "statistics not updated"));
    tell({ reports });
  } catch (error) {
    if (left.signal.aborted) {
      logger.warn({ requestId }, "import abandoned");
    } else if (error instanceof ImportRefused) {
      const place = error.file !== undefined && files.length > 1 ? `${error.file}: ` : "";
      tell({ problems: error.problems.map((problem) => place + problem), code: "BAD_USER_INPUT" });
    } else {
      if (last === undefined) throw error;
      const { message, extensions } = refusalFor(error, (cause) => reportError(logger, requestId, cause));
      tell({ problems: [message], code: extensions.code });
    }
  }
  events.end();
}
