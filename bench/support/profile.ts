import { readFile } from "node:fs/promises";
import type { Profiler } from "node:inspector";

/** The functions of a CPU profile that took the most time of their own, a line each. */
export async function topEntries(file: string, count: number): Promise<string> {
  const { nodes, samples = [] } = JSON.parse(await readFile(file, "utf8")) as Profiler.Profile;
  const places = new Map(nodes.map(({ id, callFrame }) => [id, placeOf(callFrame)]));
  const hits = new Map<string | undefined, number>();
  for (const place of samples.map((id) => places.get(id))) hits.set(place, (hits.get(place) ?? 0) + 1);
  return [...hits]
    .sort(([, a], [, b]) => b - a)
    .slice(0, count)
    .map(([place, times]) => `${((100 * times) / samples.length).toFixed(1).padStart(5)}%  ${place}`)
    .join("\n");
}

function placeOf({ functionName, url, lineNumber }: Profiler.ProfileNode["callFrame"]): string {
  const file = url.replace(/^.*\/node_modules\/|^.*\/(?=dist\/)/, "");
  return `${functionName || "(anonymous)"}${file && `  ${file}:${lineNumber + 1}`}`;
}
