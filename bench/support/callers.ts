import { randomBytes } from "node:crypto";
import { Agent, request } from "node:http";
import { signToken } from "../../src/server/auth/tokens.js";
import { authSettings } from "../../src/server/settings.js";
import { startPagebound } from "./server-process.js";

export interface Reply {
  readonly status: number;
  readonly bytes: number;
  /** Its first characters. The rest is not kept, so that reading costs the benchmark little. */
  readonly start: string;
}

/** Posts a document, or with no document gets `path`. */
export type Caller = (sending: {
  query?: string;
  variables?: object;
  path?: string;
  signal?: AbortSignal;
}) => Promise<Reply>;

/** The built server, and as many callers as are wanted, each with a staff token of its own. */
export async function startWithCallers(databaseUrl: string, given: Record<string, string> = {}) {
  const settings = { PAGEBOUND_JWT_SECRET: randomBytes(32).toString("base64"), ...given };
  const server = await startPagebound(databaseUrl, { settings });
  const agent = new Agent({ keepAlive: true });

  async function newCaller(): Promise<Caller> {
    const token = await signToken(authSettings.parse(settings), { role: "staff" }, "1h");
    const headers = { "content-type": "application/json", authorization: `Bearer ${token}` };
    return ({ query, variables, path = "/graphql", signal }) =>
      new Promise((resolve, reject) => {
        const options = { method: query ? "POST" : "GET", headers, agent, signal };
        const sent = request(server.origin + path, options, (response) => {
          const reply = { status: response.statusCode ?? 0, bytes: 0, start: "" };
          response.on("data", (chunk: Buffer) => {
            reply.start ||= chunk.toString("utf8", 0, 500);
            reply.bytes += chunk.length;
          });
          response.on("end", () => resolve(reply)).on("error", reject);
        });
        sent.on("error", reject).end(query && JSON.stringify({ query, variables }));
      });
  }

  const stop = () => (agent.destroy(), server.stop());
  return { ...server, newCaller, stop };
}

/** Errors come before the data in a reply. */
export const isServed = ({ status, start }: Reply) => status === 200 && start.startsWith('{"data":{');

export const times = (count: number, text: (n: number) => string) =>
  Array.from({ length: count }, (_, n) => text(n)).join(" ");
