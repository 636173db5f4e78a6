import { spawn } from "node:child_process";
import { once } from "node:events";
import { open } from "node:fs/promises";
import { text } from "node:stream/consumers";
import type { Readable } from "node:stream";

export interface Run {
  readonly seconds: number;
  readonly megabytes: number;
  readonly stderr: string;
}

const REPORT_PEAK = new URL("report-peak.js", import.meta.url).href;

/** A Node script as a process of its own, timed from start to exit, with its output going to a file. */
export async function runNode(
  args: string[],
  url: string,
  outputFile: string,
  expectedCode = 0,
): Promise<Run> {
  const output = await open(outputFile, "w");
  const start = performance.now();
  const child = spawn(process.execPath, ["--import", REPORT_PEAK, ...args], {
    env: { PATH: process.env.PATH, DATABASE_URL: url },
    stdio: ["ignore", output.fd, "pipe", "pipe"],
  });
  const [stderr, peak, [code]] = await Promise.all([
    text(child.stdio[2] as Readable),
    text(child.stdio[3] as Readable),
    once(child, "close"),
  ]);
  const elapsed = (performance.now() - start) / 1000;
  await output.close();
  if (code !== expectedCode) throw new Error(`${args.join(" ")} exited with ${code}: ${stderr}`);
  return { seconds: elapsed, megabytes: Number(peak), stderr };
}
