import { spawn } from "node:child_process";
import { once } from "node:events";
import { text } from "node:stream/consumers";

interface ToolOptions {
  readonly env?: NodeJS.ProcessEnv;
  readonly signal?: AbortSignal;
}

/** The tool ran, and this is its own complaint. */
export class ToolFailure extends Error {}

/** Yields the output of pg_dump or pg_restore, and throws at the end if it failed. It inherits no PG variable. */
export async function* runTool(
  file: string,
  args: string[],
  { env, signal }: ToolOptions,
): AsyncGenerator<Buffer> {
  const inherited = Object.entries(process.env).filter(([name]) => !name.startsWith("PG"));
  const child = spawn(file, args, {
    env: { ...Object.fromEntries(inherited), LC_ALL: "C", ...env },
    stdio: ["ignore", "pipe", "pipe"],
    signal,
  });
  const ended = Promise.all([text(child.stderr), once(child, "close")]);
  // It is awaited below, unless the reader leaves first.
  ended.catch(() => {});
  try {
    yield* child.stdout as AsyncIterable<Buffer>;
    const [complaint] = await ended;
    if (child.exitCode === 0) return;
    const error = /error: (.*?)\.?$/m.exec(complaint)?.[1] ?? complaint.trim();
    throw new ToolFailure(error || `it ended with ${child.signalCode ?? child.exitCode}`);
  } finally {
    child.kill();
  }
}
