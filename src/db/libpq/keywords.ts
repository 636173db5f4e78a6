import { existsSync, readFileSync } from "node:fs";
import { homedir } from "node:os";
import path from "node:path";

/** What a URL says, under the names of https://www.postgresql.org/docs/current/libpq-connect.html */
export type Keywords = Readonly<Partial<Record<string, string>>>;

/** The keywords that psql knows and we act on, each with the variable that stands in for it. */
export const KEYWORDS: Readonly<Record<string, string | undefined>> = {
  host: "PGHOST",
  hostaddr: "PGHOSTADDR",
  port: "PGPORT",
  dbname: "PGDATABASE",
  user: "PGUSER",
  password: "PGPASSWORD",
  passfile: "PGPASSFILE",
  service: "PGSERVICE",
  options: "PGOPTIONS",
  application_name: "PGAPPNAME",
  fallback_application_name: undefined,
  connect_timeout: "PGCONNECT_TIMEOUT",
  keepalives: undefined,
  keepalives_idle: undefined,
  target_session_attrs: "PGTARGETSESSIONATTRS",
  require_auth: "PGREQUIREAUTH",
  channel_binding: "PGCHANNELBINDING",
  gssencmode: "PGGSSENCMODE",
  requirepeer: "PGREQUIREPEER",
  sslmode: "PGSSLMODE",
  sslnegotiation: "PGSSLNEGOTIATION",
  sslrootcert: "PGSSLROOTCERT",
  sslcert: "PGSSLCERT",
  sslkey: "PGSSLKEY",
  sslpassword: undefined,
  sslcertmode: "PGSSLCERTMODE",
  sslcrl: "PGSSLCRL",
  sslcrldir: "PGSSLCRLDIR",
  ssl_min_protocol_version: "PGSSLMINPROTOCOLVERSION",
  ssl_max_protocol_version: "PGSSLMAXPROTOCOLVERSION",
};

/** As in psql, the URL comes first, then the service that it names, then the variables. */
export function keywordsOf(url: string, env: NodeJS.ProcessEnv = process.env): Keywords {
  const fromEnv = given(Object.entries(KEYWORDS).map(([keyword, name]) => [keyword, name && env[name]]));
  const fromUrl = parseUrl(url);
  const service = fromUrl.service ?? fromEnv.service;
  const keywords = { ...fromEnv, ...(service && readService(service, env)), ...fromUrl };
  // Stricter than psql, which would fall back to plain text for a URL that names certificates.
  const certified = fromUrl.sslrootcert ?? fromUrl.sslcert;
  const sslmode = keywords.sslrootcert === "system" ? "verify-full" : certified ? "require" : "prefer";
  return { sslmode, ...keywords };
}

/** The keyword's value, which must be one of `choices`. */
export function choice<const Choice extends string>(
  keywords: Keywords,
  name: string,
  choices: readonly Choice[],
): Choice | undefined {
  const found = choices.find((candidate) => candidate === keywords[name]);
  if (found !== undefined || keywords[name] === undefined) return found;
  throw new Error(`${name} must be one of ${choices.join(", ")}`);
}

export function wholeNumber(keywords: Keywords, name: string): number | undefined {
  const text = keywords[name];
  if (text === undefined) return undefined;
  if (/^\s*-?\d{1,6}\s*$/.test(text)) return Math.max(0, Number(text));
  throw new Error(`${name} must be a whole number of at most six digits`);
}

/** Where psql looks for a file of the user's. An account may have no home. */
export function inHome(name: string): string | undefined {
  try {
    const file = path.join(homedir(), name);
    return existsSync(file) ? file : undefined;
  } catch {
    return undefined;
  }
}

/** Not `URL`, which refuses a list of hosts, and gives `+` and `#` meanings that psql does not. */
function parseUrl(url: string): Keywords {
  const [, account = "", places = "", dbname, query = ""] =
    /^\w+:\/\/(?:([^/?]*)@)?([^/?]*)(?:\/([^?]*))?(?:\?(.*))?$/s.exec(url) ?? [];
  const [user, password] = account.split(/:(.*)/s);
  const targets = places.split(",").map((place) => /^\[?(.*?)\]?(?::(\d*))?$/s.exec(place) ?? []);
  const [host, port] = [1, 2].map((part) => targets.map((target) => target[part]).join(","));
  const parts = Object.entries({ user, password, host, port, dbname });
  const parameters = query.split("&").map(parseParameter);
  return given([...parts, ...parameters].map(([name, value]) => [name, value && decode(value)]));
}

/** The spellings of postgres.js keep their meaning, so `ssl=true` checks the certificate. */
function parseParameter(parameter: string): [string, string | undefined] {
  const [key = "", value] = parameter.split(/=(.*)/s);
  const name = decode(key).toLowerCase();
  if (name === "options") return [name, value?.replaceAll("+", " ")];
  if (name === "requiressl") return ["sslmode", value === "1" ? "require" : "prefer"];
  if (name !== "ssl" && name !== "sslmode") return [name, value];
  return ["sslmode", value === "true" ? "verify-full" : value === "false" ? "disable" : value];
}

function readService(name: string, env: NodeJS.ProcessEnv): Keywords {
  const files = [
    env.PGSERVICEFILE || inHome(".pg_service.conf"),
    path.join(env.PGSYSCONFDIR || "/etc/postgresql-common", "pg_service.conf"),
  ];
  const section = files
    .flatMap((file) => (file && existsSync(file) ? readFileSync(file, "utf8").split(/^\s*(?=\[)/m) : []))
    .find((text) => text.startsWith(`[${name}]`));
  if (!section)
    throw new Error(`the service "${name}" is not defined in ~/.pg_service.conf or PGSERVICEFILE`);
  return given([...section.matchAll(/^\s*(\w+)=(.*)/gm)].map(([, key = "", value]) => [key, value?.trim()]));
}

function given(entries: (readonly [string, string | undefined])[]): Keywords {
  return Object.fromEntries(entries.filter(([, value]) => value));
}

function decode(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}
