import type { Settings } from "../settings.js";

/** What a worker may ask of the supervisor. */
export interface Questions {
  assignment(): { databaseUrl: string; settings: Settings };
  /** It will take connections. Gives the origin. */
  listening(): Promise<string>;
  /** It will take no more. Those on their way come before the answer. */
  leaving(): Promise<void>;
  failed(reason: string): void;
  /** Why not, or else undefined. */
  enterExports(caller: string | undefined): string | undefined;
  leaveExports(caller: string | undefined): void;
  /** Those of all the workers together. */
  metrics(): Promise<string>;
  /** Takes the callers that this worker has seen lately, and gives those that the others have. */
  compareCallers(ids: string[]): string[];
}

/** prom-client has messages of its own on the same channel, so ours are told by their keys. */
export interface Question {
  readonly question?: keyof Questions;
  readonly serial: number;
  readonly argument?: unknown;
}

export interface Answer {
  readonly answers?: number;
  readonly value?: unknown;
  readonly error?: string;
}

const waiting = new Map<number | undefined, (answer: Answer) => void>();
let serial = 0;

/** For a worker. If the supervisor is gone, Node ends the worker. */
export function ask<Name extends keyof Questions>(
  question: Name,
  ...[argument]: Parameters<Questions[Name]>
): Promise<Awaited<ReturnType<Questions[Name]>>> {
  if (serial === 0) {
    process.on("message", (answer: Answer) => {
      waiting.get(answer.answers)?.(answer);
      waiting.delete(answer.answers);
    });
  }
  return new Promise((resolve, reject) => {
    waiting.set(++serial, ({ value, error }) => (error ? reject(new Error(error)) : resolve(value as never)));
    process.send?.({ question, serial, argument } satisfies Question, undefined, undefined, () => {});
  });
}
