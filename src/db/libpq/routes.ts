import { existsSync } from "node:fs";
import type postgres from "postgres";
import { openSocket } from "../socket.js";
import { choice, KEYWORDS, wholeNumber, type Keywords } from "./keywords.js";
import { encryptions } from "./tls.js";

/** One way to reach a database, as the driver's options. */
export interface Route extends postgres.Options<Record<string, never>> {
  readonly host: string[];
  readonly port: number[];
  readonly connect_timeout: number;
  readonly passfile?: string;
}

type Place = Pick<Route, "host" | "port" | "socket">;

const CONNECT_SECONDS = 5;
const SOCKET_FOLDERS = ["/var/run/postgresql", "/tmp"];
const TARGETS = ["any", "read-write", "read-only", "primary", "standby", "prefer-standby"] as const;

/** We parse what the server writes, so neither a URL nor a role may change its form. */
const FORMATS = {
  client_encoding: "UTF8",
  timezone: "UTC",
  datestyle: "ISO",
  standard_conforming_strings: "on",
};

/** Read here or in proxy.ts, though psql does not know them. */
const OF_OTHER_CLIENTS = ["pgbouncer", "schema", "prepare", "idle_timeout", "max_lifetime", "keep_alive"];

/** Tuning that other clients read from the same URL. None of it makes a connection safer. */
const IGNORED = new Set(
  `keepalives_interval keepalives_count tcp_user_timeout load_balance_hosts replication sslcompression sslsni
   sslkeylogfile krbsrvname gsslib gssdelegation min_protocol_version max_protocol_version
   connection_limit pool_timeout socket_timeout statement_cache_size supa uselibpqcompat
   max min max_pipeline scheduler backoff fetch_types infer debug queue_timeout query_timeout cancel_timeout`.split(
    /\s+/,
  ),
);

/** The ways that psql would try, in its order. */
export function routesOf(keywords: Keywords): Route[] {
  refuseWhatIsMissing(keywords);
  const target = choice(keywords, "target_session_attrs", TARGETS);
  const keepAlive = wholeNumber(keywords, "keepalives_idle") ?? wholeNumber(keywords, "keep_alive");
  const options = {
    user: keywords.user,
    password: keywords.password,
    passfile: keywords.passfile,
    database: keywords.dbname,
    connect_timeout: wholeNumber(keywords, "connect_timeout") ?? CONNECT_SECONDS,
    keep_alive: keywords.keepalives === "0" ? 0 : keepAlive,
    idle_timeout: wholeNumber(keywords, "idle_timeout"),
    max_lifetime: wholeNumber(keywords, "max_lifetime"),
    prepare: keywords.prepare !== "false",
    target_session_attrs: target === "any" ? undefined : target,
    require_auth: keywords.require_auth,
    channel_binding: choice(keywords, "channel_binding", ["disable", "prefer", "require"]),
    sslnegotiation: choice(keywords, "sslnegotiation", ["postgres", "direct"]),
    connection: sessionOf(keywords),
  };
  // The driver reads this variable itself, and refuses "any".
  if (process.env.PGTARGETSESSIONATTRS === "any") delete process.env.PGTARGETSESSIONATTRS;
  return placesOf(keywords).flatMap((place) =>
    (place.host[0]?.startsWith("/") ? [false] : encryptions(keywords)).map((ssl) => ({
      ...options,
      ...place,
      ssl,
    })),
  );
}

/** With no host, psql takes the local socket. A server may listen on loopback alone, or let us in only there. */
function placesOf({ hostaddr, host, port: ports = "" }: Keywords): Place[] {
  const port = ports.split(",").map((text) => Number(text || 5432));
  if (!port.every((number) => Number.isInteger(number) && number > 0 && number < 65536))
    throw new Error("port must be a whole number from 1 to 65535");
  if (hostaddr && host) return [namedAddresses(host.split(","), hostaddr.split(","), port)];
  const named = (hostaddr ?? host)?.split(",").map((name) => name || "localhost");
  if (named) return [{ host: named, port }];
  const sockets = SOCKET_FOLDERS.filter((folder) => existsSync(`${folder}/.s.PGSQL.${port[0]}`));
  return [...sockets, "localhost"].map((name) => ({ host: [name], port }));
}

/** Each address is reached under its own name, which is what TLS checks. */
function namedAddresses(names: string[], addresses: string[], port: number[]): Place {
  if (names.length !== addresses.length) throw new Error("host and hostaddr must list equally many hosts");
  // The driver tells us only which host and port it is trying, so the hosts that it gets must differ.
  const host = new Set(names).size === names.length ? names : addresses;
  return {
    host,
    port,
    socket(options, tried, triedPort) {
      const index = host.findIndex((one, at) => one === tried && (port[at] ?? port[0]) === triedPort);
      return openSocket(
        options,
        addresses[index] || names[index] || tried,
        triedPort,
        names[index] || undefined,
      );
    },
  };
}

/** Any other parameter is a setting of the server's, which names one that it does not know. */
function sessionOf(keywords: Keywords): Record<string, string | undefined> {
  const isSetting = (name: string): boolean =>
    name === "options" || !(name in KEYWORDS || OF_OTHER_CLIENTS.includes(name) || IGNORED.has(name));
  return {
    ...Object.fromEntries(Object.entries(keywords).filter(([name]) => isSetting(name))),
    application_name: keywords.application_name ?? keywords.fallback_application_name ?? "pagebound",
    ...FORMATS,
  };
}

/** To ignore one of these would make the connection less safe than asked, or use other tables than meant. */
function refuseWhatIsMissing(keywords: Keywords): void {
  if (choice(keywords, "gssencmode", ["disable", "prefer", "require"]) === "require")
    throw new Error("gssencmode=require is not supported; use sslmode=verify-full");
  if (keywords.sslcertmode === "require") throw new Error("sslcertmode=require is not supported");
  if (keywords.requirepeer) throw new Error("requirepeer is not supported");
  if (keywords.sslcrldir) throw new Error("sslcrldir is not supported; name one file in sslcrl");
  if ((keywords.schema ?? "public") !== "public" && !process.env.PAGEBOUND_SCHEMA)
    throw new Error(
      `its URL says schema=${keywords.schema}; set PAGEBOUND_SCHEMA to that, or to the schema meant`,
    );
}
