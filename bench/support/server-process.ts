import { spawn } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { mkdtemp, open, readFile, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import path from "node:path";
import { createInterface } from "node:readline";
import type { Readable } from "node:stream";
import { signToken, type Identity } from "../../src/server/auth/tokens.js";
import { authSettings } from "../../src/server/settings.js";

export interface Usage {
  /** Resident memory: the most so far, and now. */
  readonly peakMegabytes: number;
  readonly megabytes: number;
  readonly cpuSeconds: number;
}

export interface ServerProcess {
  readonly pid: number;
  /** Such as http://127.0.0.1:4000 */
  readonly origin: string;
  /** What a JSON request to it needs. */
  readonly headers: Record<string, string>;
  /** Whether each timed request to it carries a new Idempotency-Key. */
  readonly sendsKeys?: boolean;
  /** The same, for a customer of Pagebound. */
  asCustomer?(handle: string): Promise<Record<string, string>>;
  usage(): Promise<Usage>;
  stop(): Promise<void>;
}

export interface ServerOptions {
  readonly settings?: Record<string, string>;
  /** The Node binary, if not this one. */
  readonly node?: string;
  readonly nodeFlags?: readonly string[];
  /** What starts Pagebound, if not the command of this checkout. */
  readonly program?: string[];
}

const PROBE = new URL("probe.js", import.meta.url).href;

/** The built server as it is deployed, with a staff token in `headers`. */
export async function startPagebound(
  databaseUrl: string,
  options: ServerOptions = {},
): Promise<ServerProcess> {
  const settings = { PAGEBOUND_JWT_SECRET: randomBytes(32).toString("base64"), ...options.settings };
  const server = await startServer(options.program ?? ["bin/pagebound.js", "serve"], databaseUrl, {
    ...options,
    settings,
  });
  const headersOf = async (identity: Identity): Promise<Record<string, string>> => ({
    ...server.headers,
    authorization: `Bearer ${await signToken(authSettings.parse(settings), identity, "12h")}`,
  });
  return {
    ...server,
    headers: await headersOf({ role: "staff" }),
    asCustomer: (handle) => headersOf({ role: "customer", handle }),
  };
}

/** A script that listens on PORT and prints its URL, in production mode. Its log goes to a file. */
export async function startServer(
  args: string[],
  databaseUrl: string,
  options: ServerOptions = {},
): Promise<ServerProcess> {
  const folder = await mkdtemp(path.join(tmpdir(), "pagebound-bench-"));
  const logFile = path.join(folder, "log");
  const log = await open(logFile, "w");
  const child = spawn(
    options.node ?? process.execPath,
    [...(options.nodeFlags ?? []), "--import", PROBE, ...args],
    {
      env: {
        PATH: process.env.PATH,
        NODE_ENV: "production",
        PORT: "0",
        DATABASE_URL: databaseUrl,
        ...options.settings,
      },
      stdio: ["ignore", "pipe", log.fd, "ipc"],
    },
  );
  const ended = once(child, "exit").then(async ([code, signal]) => {
    const lastWords = (await readFile(logFile)).subarray(-2000).toString();
    await log.close();
    await rm(folder, { recursive: true });
    return new Error(`${args.join(" ")} ended with ${code ?? signal}: ${lastWords}`);
  });
  const whileRunning = <T>(work: Promise<T>): Promise<T> =>
    Promise.race([work, ended.then((error) => Promise.reject(error))]);

  return {
    pid: child.pid as number,
    origin: await whileRunning(printedOrigin(child.stdout as Readable)),
    headers: { "content-type": "application/json" },
    async usage() {
      child.send("usage", () => {});
      return (await whileRunning(once(child, "message")))[0] as Usage;
    },
    async stop() {
      child.kill();
      await ended;
    },
  };
}

function printedOrigin(output: Readable): Promise<string> {
  return new Promise((resolve) => {
    createInterface(output).on("line", (line) => {
      const origin = /http:\/\/[^/\s]+/.exec(line)?.[0];
      if (origin) resolve(origin);
    });
  });
}
