import multipart from "@fastify/multipart";
import type { FastifyInstance, FastifyReply } from "fastify";
import { PassThrough } from "node:stream";
import { z } from "zod";
import { vacuumAfterLoad } from "../../db/vacuum.js";
import { CHOICES, optionsOf, type Flags, type ImportOptions, type Progress } from "../../import/options.js";
import { BadInput, type Failure } from "../../import/refusal.js";
import type { Outcome } from "../../import/report.js";
import { requireStaff } from "../auth/viewer.js";
import { reporter } from "../logging.js";
import { Refusal, refusalFor } from "../refusal.js";
import type { Services } from "../services.js";
import { flag, once, oneOf, queryOf } from "./query.js";
import { discardBody, receiveFiles, type Upload } from "./upload.js";

const repeatable = z.preprocess((given) => [given ?? []].flat(), z.array(z.string()));

/** The command's flags. Strict, since a misspelt `dryRun` would store the file. */
const parameters = z.strictObject({
  map: repeatable,
  ignore: repeatable,
  sheet: repeatable,
  status: repeatable,
  currency: repeatable,
  dateOrder: oneOf(...CHOICES.dateOrder),
  decimal: oneOf(...CHOICES.decimal),
  tax: oneOf(...CHOICES.tax),
  quotes: oneOf(...CHOICES.quotes),
  refunds: oneOf(...CHOICES.refunds),
  customers: oneOf(...CHOICES.customers),
  prefer: oneOf(...CHOICES.prefer),
  encoding: once,
  timezone: once,
  update: flag,
  skipExisting: flag,
  dryRun: flag,
  token: once,
  progress: flag,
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
      const { progress = false, ...flags } = queryOf(request, parameters);
      const options = checked(flags);
      await exportQuota.pass(
        async () => run(services, await receiveFiles(request, settings), options, progress, reply),
        caller,
      );
      return reply;
    });
  });
}

function checked(flags: Flags): ImportOptions {
  try {
    return optionsOf(flags);
  } catch (error) {
    throw error instanceof BadInput ? new Refusal("BAD_REQUEST", error.message) : error;
  }
}

/** Answers with a line of JSON for each event, the outcome last. The first line settles the status. */
async function run(
  { databases, logger }: Services,
  files: readonly Upload[],
  options: ImportOptions,
  showsProgress: boolean,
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
  function tell(event: { progress: Progress } | Outcome | Failure): void {
    if (last === undefined) {
      const status = "problems" in event && !showsProgress ? 422 : 200;
      void reply.status(status).type("application/x-ndjson").header("cache-control", "no-store").send(events);
    }
    const line = `${JSON.stringify(event)}\n`;
    if (line !== last) events.write(line);
    last = line;
  }
  const onProgress = ({ done, ...step }: Progress): void =>
    tell({ progress: { ...step, done: Math.floor(done * 100) / 100 } });

  try {
    const watching = { signal: left.signal, onProgress: showsProgress ? onProgress : undefined };
    const outcome = await importFiles(db, files, { ...options, ...watching });
    // The lines are committed, so a failure here must not read as a failed import.
    if (!options.dryRun)
      await vacuumAfterLoad(db).catch(() => logger.warn({ requestId }, "statistics not updated"));
    tell(outcome);
  } catch (error) {
    if (left.signal.aborted) {
      logger.warn({ requestId }, "import abandoned");
    } else if (error instanceof BadInput) {
      const place = error.file !== undefined && files.length > 1 ? `${error.file}: ` : "";
      const { given, file, columns } = error;
      const problems = error.problems.map((problem) => place + problem);
      const questions = given.filter((problem) => typeof problem !== "string");
      tell({ code: "BAD_USER_INPUT", problems, questions, file, columns });
    } else {
      if (last === undefined) throw error;
      const { message, extensions } = refusalFor(error, reporter(logger, requestId));
      tell({ problems: [message], code: extensions.code as string });
    }
  }
  events.end();
}
