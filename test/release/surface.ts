import { execFile } from "node:child_process";
import path from "node:path";
import { promisify } from "node:util";
import type { Client } from "../support/client.js";

const EXPORTS = ["/orders/A-1/lines", "/lines", "/orders"].flatMap((path) => [
  `${path}.csv`,
  `${path}.ndjson`,
]);
const PAGES = [
  "/",
  "/orders",
  "/orders/A-1",
  "/customers",
  "/customers/shop-1",
  "/products",
  "/products/MUG",
  "/import",
];

export const ROUTES = [
  ...[
    "/healthz",
    "/readyz",
    "/metrics",
    "/graphql?query={__typename}",
    "/graphiql",
    ...PAGES,
    ...EXPORTS,
  ].map((path) => `GET ${path}`),
  ...["/graphql", "/import?dryRun=true", ...EXPORTS].map((path) => `POST ${path}`),
];

export const missingFrom = (present: string[], promised: string[]) =>
  promised.filter((name) => !present.includes(name));

/** Each command and flag that a built checkout's help shows, as "command --flag". Flags with a value end in "=". */
export async function commandsAndFlags(checkout: string, commands: string[]) {
  const flags = ["", ...commands].map(async (command) => {
    const args = [path.join(checkout, "bin/pagebound.js"), command, "--help"].filter(Boolean);
    const { stdout } = await promisify(execFile)(process.execPath, args);
    const [, shown] = /^Usage: (pagebound(?: \w+)?)/.exec(stdout)!;
    return [...stdout.matchAll(/^ {2}(?:-\w, )?(--[\w-]+)( <)?/gm)].map(
      ([, flag, value]) => `${shown} ${flag}${value ? "=" : ""}`,
    );
  });
  return (await Promise.all(flags)).flat();
}

/** The variables that a schema of settings reads. Parsing asks for every name, also those with no default. */
export function settingNames(schema: { parse(settings: object): unknown }) {
  const names = new Set<string>();
  schema.parse(
    new Proxy({}, { get: (_, name) => void (/^[A-Z_]+$/.test(String(name)) && names.add(String(name))) }),
  );
  return [...names].sort();
}

/** Each route with the status and media type of its reply, such as "200 text/csv". The order A-1 must exist. */
export async function repliesTo(client: Client, routes: string[]) {
  const replies: Record<string, string> = {};
  for (const route of routes) {
    const [method, url] = route.split(" ") as [string, string];
    const headers = { "apollo-require-preflight": "true" };
    const response = await client.get(url, {
      method,
      headers,
      body: method === "POST" ? bodyFor(url) : undefined,
    });
    replies[route] = `${response.status} ${(await response.blob()).type.split(";")[0]}`;
  }
  return replies;
}

function bodyFor(url: string) {
  if (url === "/graphql") return new Blob(['{ "query": "{ __typename }" }'], { type: "application/json" });
  if (!url.startsWith("/import")) return new URLSearchParams();
  const form = new FormData();
  form.set("file", new Blob(["order,sku,quantity,price\nB-1,MUG,1,2\n"]), "orders.csv");
  return form;
}
