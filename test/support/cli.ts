import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { atEnd } from "./database.js";

export type Settings = Record<string, string>;

/** A wait gives up before its test does, so that the failure names what it waited for. */
const PATIENCE_SECONDS =
  (0.8 * (globalThis as unknown as { TEST_TIMEOUT_MS: number }).TEST_TIMEOUT_MS) / 1000;

const CHECKOUT = { bin: path.resolve("bin/pagebound.js"), cwd: "." };

/** The built command as a real process, with no settings but the given ones. */
export function startCli(args: string[], settings: Settings = {}, { bin, cwd } = CHECKOUT) {
  const child = spawn(process.execPath, [bin, ...args], {
    cwd,
    env: { PATH: process.env.PATH, ...settings },
  });
  const output = { stdout: "", stderr: "" };
  child.stdout.setEncoding("utf8").on("data", (text) => (output.stdout += text));
  child.stderr.setEncoding("utf8").on("data", (text) => (output.stderr += text));
  const ended = once(child, "close").then(([code]) => ({ code, ...output }));
  const stop = (signal: NodeJS.Signals = "SIGTERM") => {
    child.kill(signal);
    return ended;
  };
  atEnd(stop);
  return { child, output, ended, stop };
}

export function runCli(args: string[], settings: Settings = {}, input?: string | Buffer) {
  const { child, ended } = startCli(args, settings);
  child.stdin.on("error", () => {}).end(input);
  return ended;
}

/** `pagebound serve` on a free port, once it has printed its URL. */
export async function aServerProcess(settings: Settings, args: string[] = [], command = CHECKOUT) {
  const cli = startCli(["serve", ...args], { PORT: "0", ...settings }, command);
  const printed = () => {
    if (cli.child.exitCode !== null || cli.child.signalCode) throw new Error(cli.output.stderr);
    return /(http:\S+)\/graphql/.exec(cli.output.stdout)?.[1];
  };
  const origin = await eventually(printed);
  return { ...cli, origin, url: `${origin}/graphql` };
}

/** Polls until `look` gives something truthy. */
export async function eventually<T>(look: () => T | Promise<T>, { seconds = PATIENCE_SECONDS } = {}) {
  for (const deadline = Date.now() + seconds * 1000; Date.now() < deadline; await sleep(20)) {
    const found = await look();
    if (found) return found as NonNullable<T>;
  }
  throw new Error(`Not true within ${seconds} s: ${look}`);
}

export async function aFolder() {
  const folder = await mkdtemp(path.join(tmpdir(), "pagebound-test-"));
  atEnd(() => rm(folder, { recursive: true, force: true }));
  return folder;
}
