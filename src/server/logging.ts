import { destination, pino, type DestinationStream, type Logger } from "pino";
import { driverError, errorCode } from "../db/failure.js";

/**
 * A write for each request would cost a few per cent of it. What is left is written at exit. A pipe keeps a write of
 * up to 4,096 bytes whole, so the lines of several workers do not mix.
 */
const IN_BATCHES = { minLength: 3072, maxWrite: 4096, periodicFlush: 100 };

/** JSON lines, by default to standard error. */
export function createLogger(level: string, stream?: DestinationStream): Logger {
  return pino({ level }, stream ?? destination({ dest: 2, sync: false, ...IN_BATCHES }));
}

/** Logs an unexpected error, and returns what to tell the client. */
export type Report = (error: unknown) => string;

/** It leaves out the error's message, which may quote a customer's data. */
export function reporter(logger: Logger, requestId: string): Report {
  return (error) => {
    const cause = driverError(error);
    const { name, stack = "" } = cause instanceof Error ? cause : { name: typeof cause };
    const frames = stack.split("\n").filter((line) => /^\s+at .*:\d+:\d+\)?$/.test(line));
    logger.error(
      { requestId, error: name, code: errorCode(cause), stack: frames.map((line) => line.trim()) },
      "internal error",
    );
    return `Internal error. The server's log has it under request ${requestId}.`;
  };
}
