import { createWriteStream, openAsBlob } from "node:fs";
import { pipeline } from "node:stream/promises";
import { seconds } from "../support/measure.js";
import type { Run } from "../support/run-node.js";
import { startPagebound } from "../support/server-process.js";

export async function upload(url: string, file: string): Promise<Run> {
  const body = new FormData();
  body.set("file", await openAsBlob(file), "orders.csv");
  return request(url, "/import", `${file}.reply`, { method: "POST", body });
}

export function download(url: string, output: string): Promise<Run> {
  return request(url, "/lines.csv", output);
}

/** One request to a new server, timed until its reply is in `output`. The memory is the server's. */
async function request(url: string, path: string, output: string, init?: RequestInit): Promise<Run> {
  const server = await startPagebound(url);
  try {
    const headers = { authorization: server.headers.authorization ?? "", "accept-encoding": "identity" };
    const elapsed = await seconds(async () => {
      const reply = await fetch(server.origin + path, { ...init, headers });
      if (!reply.ok || !reply.body) throw new Error(`${path} gave ${reply.status}: ${await reply.text()}`);
      await pipeline(reply.body, createWriteStream(output));
    });
    return { seconds: elapsed, megabytes: (await server.usage()).peakMegabytes, stderr: "" };
  } finally {
    await server.stop();
  }
}
