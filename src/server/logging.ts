import { destination, pino, type DestinationStream, type Logger } from "pino";
import { driverError, errorCode } from "../db/failure.js";

/** JSON lines, by default to standard error. */
export function createLogger(level: string, stream?: DestinationStream): Logger {
  return pino({ level }, stream ?? destination({ dest: 2, sync: false }));
}

/** Logs an error without its message, which may quote a customer's data, and returns what to tell the client. */
export function reportError(logger: Logger, requestId: string, error: unknown): string {
  const cause = driverError(error);
  const { name, stack = "" } = cause instanceof Error ? cause : { name: typeof cause };
  const frames = stack.split("\n").filter((line) => /^\s+at .*:\d+:\d+\)?$/.test(line));
  logger.error(
    { requestId, error: name, code: errorCode(cause), stack: frames.map((line) => line.trim()) },
    "internal error",
  );
  return `Internal error. The server's log has it under request ${requestId}.`;
}
