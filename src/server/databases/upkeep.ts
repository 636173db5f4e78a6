import type { Logger } from "pino";
import { numberAllChanges } from "../../api/changes/feed.js";
import { errorCode } from "../../db/failure.js";
import type { PoolOrTransaction } from "../../api/context.js";
import { clearOldKeys } from "../graphql/idempotency.js";

const EVERY_MS = 600_000;

/** Does what requests do in passing, for a store whose feed nobody reads. Returns how to stop. */
export function startUpkeep(db: PoolOrTransaction, logger: Logger): () => void {
  const timer = setInterval(() => {
    Promise.all([numberAllChanges(db), db.execute(clearOldKeys)]).catch((error: unknown) =>
      logger.warn({ code: errorCode(error) }, "upkeep failed"),
    );
  }, EVERY_MS).unref();
  return () => clearInterval(timer);
}
