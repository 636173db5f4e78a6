import { readFile } from "node:fs/promises";
import path from "node:path";
import { fileURLToPath } from "node:url";
import fastifyStatic from "@fastify/static";
import type { FastifyInstance } from "fastify";
import { isLocal, type AuthSettings } from "../auth/settings.js";

/** The same folder from src and from dist. */
const BUILT = fileURLToPath(new URL("../../../dist/web", import.meta.url));

/** The routes of src/web/app.tsx. */
const PAGES = ["/", "/orders", "/orders/:number", "/customers"];

const POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  "img-src 'self'",
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join("; ");

const NOT_BUILT =
  'The order browser is not built. Run "npm run build:web" and reload. The API is at /graphql.\n';

/** Serves the order browser. Its files hold no data, so they need no token. */
export async function addWebRoutes(
  app: FastifyInstance,
  settings: AuthSettings,
  folder = BUILT,
): Promise<void> {
  // Each asset's name has a hash of its contents.
  await app.register(fastifyStatic, {
    root: path.join(folder, "assets"),
    prefix: "/assets/",
    index: false,
    immutable: true,
    maxAge: "1y",
  });

  for (const url of PAGES) {
    app.get(url, async (_request, reply) => {
      const page = await readPage(folder);
      reply.header("cache-control", "no-cache");
      if (page === undefined) return reply.code(404).send(NOT_BUILT);
      return reply
        .type("text/html; charset=utf-8")
        .header("content-security-policy", POLICY)
        .header("referrer-policy", "no-referrer")
        .send(isLocal(settings) ? page : page.replace('data-auth="off"', 'data-auth="on"'));
    });
  }
}

function readPage(folder: string): Promise<string | undefined> {
  return readFile(path.join(folder, "index.html"), "utf8").catch((error: NodeJS.ErrnoException) => {
    if (error.code === "ENOENT") return undefined;
    throw error;
  });
}
