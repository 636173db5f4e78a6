// Node's own profiler samples by the clock. It would charge a server's writes for the time in which PostgreSQL, woken by
// them, has the core, and would miss V8's other threads. Linux's perf samples CPU time.
import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { readFile, rm, writeFile } from "node:fs/promises";
import { promisify } from "node:util";

/** With these, Node tells perf which JavaScript function is at which address. */
export const PROFILE_FLAGS = [
  "--perf-basic-prof",
  "--interpreted-frames-native-stack",
  "--no-logfile-per-isolate",
  "--logfile=/dev/null",
];

/** Such as "JS:*encode file:///…/cursor.js:22:11". */
const SCRIPT_FRAME = /JS:[~^+*]*(.*?) ?(\S+):\d+:\d+$/;
const COLLECTING = /Heap::CollectGarbage|Scaveng|Marking|Sweep|MarkCompact/;
const CODE_ALIGNMENT = 32;

/** Samples a process while `work` runs, into a file for `perf report`. Gives the largest shares by part and by function. */
export async function profile(
  pid: number,
  file: string,
  work: () => Promise<unknown>,
  count: number,
): Promise<string> {
  const perf = spawn("perf", ["record", "-e", "cpu-clock", "-F", "2000", "-g", "-o", file, "-p", `${pid}`], {
    stdio: "ignore",
  });
  await once(perf, "spawn").catch((cause: unknown) => {
    throw new Error("--profile needs Linux's perf on the PATH. Debian has it in linux-perf.", { cause });
  });
  const ended = once(perf, "exit");
  await work().finally(() => perf.kill("SIGINT"));
  await ended;
  await forgetFreedCode(`/tmp/perf-${pid}.map`);
  const { stdout } = await promisify(execFile)("perf", ["script", "-i", file, "-F", "tid,ip,sym"], {
    maxBuffer: 2 ** 30,
  });
  await rm(`${file}.old`, { force: true });
  const places = stdout
    .trim()
    .split("\n\n")
    .map((sample) => placeOf(sample, pid));
  const [parts, functions] = [places.map(([part]) => part), places.map((place) => place.join("  "))];
  return `${shares(parts, count)}\n\n${shares(functions, count)}`;
}

/** V8 puts new code where it has freed old code, but lists both in the map, and perf would name either. */
async function forgetFreedCode(map: string): Promise<void> {
  const taken = new Set<number>();
  const newestFirst = (await readFile(map, "utf8")).trimEnd().split("\n").reverse();
  const current = newestFirst.filter((line) => {
    const [start = 0, size = 0] = line.split(" ", 2).map((hex) => parseInt(hex, 16) / CODE_ALIGNMENT);
    const blocks = Array.from({ length: Math.ceil(size) }, (_, index) => Math.floor(start) + index);
    const isCurrent = !blocks.some((block) => taken.has(block));
    for (const block of blocks) taken.add(block);
    return isCurrent;
  });
  // A new file, since Node still has the old one open.
  await rm(map);
  await writeFile(map, `${current.join("\n")}\n`);
}

/** Native code counts towards the JavaScript function that called it. */
function placeOf(sample: string, pid: number): [part: string, name?: string] {
  const [thread = "", ...frames] = sample.trim().split("\n");
  if (COLLECTING.test(sample)) return ["(collecting garbage)"];
  if (Number(thread) !== pid) return ["(compiling, and other threads)"];
  if (/^\s*ffff/.test(frames[0] ?? "")) return ["(the kernel)"];
  const [, name, url] = frames.map((frame) => SCRIPT_FRAME.exec(frame)).find(Boolean) ?? [];
  if (url === undefined) return ["(Node's native code, and compiled queries)"];
  const part =
    /.*\/node_modules\/((@[^/]+\/)?[^/]+)/.exec(url)?.[1] ?? /dist\/\w+|^node(?=:)/.exec(url)?.[0] ?? url;
  return [part, `${name || "(anonymous)"} in ${url.split("/").at(-1)}`];
}

function shares(places: readonly string[], count: number): string {
  const hits = new Map<string, number>();
  for (const place of places) hits.set(place, (hits.get(place) ?? 0) + 1);
  return [...hits]
    .sort(([, a], [, b]) => b - a)
    .slice(0, count)
    .map(([place, times]) => `${((100 * times) / places.length).toFixed(1).padStart(5)}%  ${place}`)
    .join("\n");
}
