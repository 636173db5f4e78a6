import compress from "@fastify/compress";
import fastifyStatic from "@fastify/static";
import type { FastifyInstance, FastifyReply, FastifyRequest } from "fastify";
import { readFile } from "node:fs/promises";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { errorCode } from "../../db/failure.js";
import { GRAPHIQL_PATH } from "../graphql/sandbox.js";
import { hasIntrospection, isLocal, type Settings } from "../settings.js";

/** The same folder from src and from dist. */
const BUILT = fileURLToPath(new URL("../../../dist", import.meta.url));

/** The routes of src/web/app.tsx. */
const PAGES = [
  "/",
  "/orders",
  "/orders/:number",
  "/customers",
  "/customers/:handle",
  "/products",
  "/products/:sku",
  "/import",
];

interface Site {
  readonly name: string;
  readonly folder: string;
  readonly assets: string;
  readonly policy: string;
}

const OWN_FILES =
  "default-src 'none'; script-src 'self'; connect-src 'self'; base-uri 'none'; frame-ancestors 'none'";

const ORDER_BROWSER: Site = {
  name: "The order browser",
  folder: "web",
  assets: "/assets/",
  policy: `${OWN_FILES}; style-src 'self'; img-src 'self'; form-action 'self'`,
};

/** Its style sheet holds its fonts, and its dialogs write style elements. */
const GRAPHIQL: Site = {
  name: "GraphiQL",
  folder: "graphiql",
  assets: `${GRAPHIQL_PATH}/assets/`,
  policy: `${OWN_FILES}; style-src 'self' 'unsafe-inline'; img-src 'self' data:; font-src data:; form-action 'none'`,
};

/** Serves the order browser and GraphiQL. Their files hold no data, so they need no token. */
export async function addWebRoutes(app: FastifyInstance, settings: Settings, built = BUILT): Promise<void> {
  async function sendPage({ name, folder, policy }: Site, reply: FastifyReply): Promise<FastifyReply> {
    const page = await readPage(path.join(built, folder));
    reply.header("cache-control", "no-cache");
    if (page === undefined)
      return reply.code(404).send(`${name} is not built. Run "npm run build:web" and reload.\n`);
    return reply
      .type("text/html; charset=utf-8")
      .header("content-security-policy", policy)
      .header("referrer-policy", "same-origin")
      .send(withSettings(page, settings));
  }

  async function addSite(site: Site, pages: readonly string[]): Promise<void> {
    await addAssets(app, path.join(built, site.folder, "assets"), site.assets);
    for (const url of pages) app.get(url, (_request, reply) => sendPage(site, reply));
  }

  await addSite(ORDER_BROWSER, PAGES);
  if (hasIntrospection(settings)) await addSite(GRAPHIQL, [GRAPHIQL_PATH]);

  // The order browser words an unknown route itself.
  app.addHook("onRequest", (request, reply, done) => {
    if (request.is404 && request.method === "GET" && isFromBrowser(request))
      sendPage(ORDER_BROWSER, reply.code(404)).catch(done);
    else done();
  });
}

/** Whether a person will see the reply as a page. */
export function isFromBrowser({ headers }: FastifyRequest): boolean {
  return headers.accept?.includes("text/html") ?? false;
}

/** What someone means who types /customers/100%. It has one slash in front, so that it never names another host. */
export function withPercentsEscaped(url: string): string {
  return url.replace(/^[/\\]*/, "/").replace(/(%[\da-f]{2})+|%/gi, (escapes) => {
    try {
      decodeURIComponent(escapes);
      return escapes;
    } catch {
      return escapes.replaceAll("%", "%25");
    }
  });
}

/** In a scope of their own, so that no other reply pays for compression. */
async function addAssets(app: FastifyInstance, root: string, prefix: string): Promise<void> {
  await app.register(async (scope) => {
    await scope.register(compress, { encodings: ["br", "gzip"], globalDecompression: false });
    // Each asset's name has a hash of its contents.
    await scope.register(fastifyStatic, { root, prefix, index: false, immutable: true, maxAge: "1y" });
  });
}

function withSettings(page: string, settings: Settings): string {
  return page
    .replace('data-auth="off"', `data-auth="${isLocal(settings) ? "off" : "on"}"`)
    .replace('data-max-import-bytes="0"', `data-max-import-bytes="${settings.PAGEBOUND_MAX_IMPORT_BYTES}"`);
}

function readPage(folder: string): Promise<string | undefined> {
  return readFile(path.join(folder, "index.html"), "utf8").catch((error: unknown) => {
    if (errorCode(error) === "ENOENT") return undefined;
    throw error;
  });
}
