import { use, useEffect, useRef, useState } from "react";
import { TokenContext } from "../api/session.js";
import type { Values } from "../form/field.js";
import { queryOf } from "./options.js";
import { sendFiles, type Outcome, type Progress } from "./send-files.js";

const CUT_OFF = "The server could not be reached, or the file has changed since it was chosen.";
const UNSURE = "Check it again to see whether its orders were stored.";

export interface Attempt {
  readonly files: readonly File[];
  readonly options: Values;
  readonly dryRun: boolean;
  readonly progress?: Progress;
  /** Undefined while it runs. */
  readonly outcome?: Outcome;
}

interface Importer {
  readonly attempt: Attempt | undefined;
  readonly start: (attempt: Attempt) => void;
  readonly cancel: () => void;
}

/** One attempt at a time. The server stores nothing of one that is cut off, as by leaving the page. */
export function useImport(): Importer {
  const token = use(TokenContext);
  const [attempt, setAttempt] = useState<Attempt>();
  const running = useRef<AbortController>(undefined);
  useEffect(() => () => running.current?.abort(), []);

  function start({ files, options, dryRun }: Attempt): void {
    running.current?.abort();
    const { signal } = (running.current = new AbortController());
    const show = (news: Partial<Attempt>): void => {
      if (!signal.aborted) setAttempt({ files, options, dryRun, ...news });
    };
    show({});
    sendFiles({
      files,
      options: queryOf(options, dryRun),
      token,
      signal,
      onProgress: (progress) => show({ progress }),
    })
      .then((outcome) => show({ outcome }))
      .catch(() => show({ outcome: { problems: [dryRun ? CUT_OFF : `${CUT_OFF} ${UNSURE}`] } }));
  }

  function cancel(): void {
    running.current?.abort();
    setAttempt(
      attempt && { ...attempt, outcome: { problems: [attempt.dryRun ? "Stopped." : `Stopped. ${UNSURE}`] } },
    );
  }

  return { attempt, start, cancel };
}
