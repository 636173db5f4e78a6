// A database URL is read by postgres.js. This adds a safe default for TLS, and refuses what the driver would pass over.
import postgres from "postgres";
import { z } from "zod";

const HOST = String.raw`(\[[^\]]+\]|[^:,/?@[]*)(:\d{1,5})?`;
// The driver is more lenient: it would take a part of such a password for the host, which messages show.
const WELL_FORMED = new RegExp(String.raw`^\w+://([^/?]*@)?${HOST}(,${HOST})*(/[^@?]*)?(\?.*)?$`);

export const postgresUrl = z
  .string()
  .regex(/^postgres(ql)?:\/\/\S*$/, { error: "must be a postgres:// URL", abort: true })
  .regex(
    WELL_FORMED,
    "must be like postgres://user:password@host:5432/name, with any / or ? in the password percent-encoded",
  );

/** We parse what the server writes, so neither a URL nor a role may change its form. */
export const FORMATS = {
  client_encoding: "UTF8",
  timezone: "UTC",
  datestyle: "ISO",
  standard_conforming_strings: "on",
};

/** Ours to read or to set, or else other clients' tuning. The driver would send each as a setting of the session. */
const WITHHELD = new Set([
  ...Object.keys(FORMATS),
  ...`pgbouncer schema statement_timeout default_transaction_isolation
      connection_limit pool_timeout socket_timeout statement_cache_size supa uselibpqcompat
      keepalives keepalives_idle keepalives_interval keepalives_count fallback_application_name`.split(/\s+/),
]);

/** psql reads these and the driver does not. Without one, a connection would be less safe than asked, or lead elsewhere. */
const UNREAD_PARAMETERS =
  /^(service|hostaddr|passfile|requirepeer|requiressl|sslcrl(dir)?|sslcertmode|sslpassword|ssl_m.._protocol_version|gssencmode)$/;
const UNREAD_VARIABLES =
  /^PG(SERVICE|HOSTADDR|OPTIONS|REQUIREPEER|SSLCRL(DIR)?|SSLCERTMODE|SSLM..PROTOCOLVERSION|GSSENCMODE)$/;

const CERTIFICATES = ["sslrootcert", "sslcert", "sslkey"];
const SSL_MODES = ["disable", "allow", "prefer", "require", "verify-ca", "verify-full", "true", "false"];

/** For a listening address, or the host in a URL. */
export function isLoopback(host: string): boolean {
  return /^(([\w-]+\.)*localhost|127(\.\d{1,3}){3}|::1|\[::1\])$/i.test(host);
}

export function parametersOf(url: string): URLSearchParams {
  return new URLSearchParams(/\?(.*)/s.exec(url)?.[1]);
}

/** The URL to give the driver. It always has an `sslmode`. */
export function driverUrl(url: string): string {
  const given = parametersOf(url);
  const parameters = new URLSearchParams([...given].filter(([name]) => !WITHHELD.has(name.toLowerCase())));
  const whole = (): string => `${url.split("?")[0]}?${parameters.toString()}`;
  parameters.delete("target_session_attrs", "any");
  parameters.delete("gssencmode", "disable");
  const unread = [...parameters.keys()].find((name) => UNREAD_PARAMETERS.test(name));
  if (unread) throw new Error(`its URL has ${unread}, which postgres.js does not read`);
  if ((given.get("schema") ?? "public") !== "public" && !process.env.PAGEBOUND_SCHEMA)
    throw new Error(
      `its URL says schema=${given.get("schema")}; set PAGEBOUND_SCHEMA to that, or to the schema meant`,
    );

  const isLocal = postgres(whole()).options.host.every((host) => isLoopback(host) || host.startsWith("/"));
  const usual = !isLocal
    ? "verify-full"
    : CERTIFICATES.some((name) => given.has(name))
      ? "require"
      : "prefer";
  const mode = given.get("sslmode") || given.get("ssl") || process.env.PGSSLMODE || usual;
  if (!SSL_MODES.includes(mode))
    throw new Error(`sslmode must be one of ${SSL_MODES.slice(0, -2).join(", ")}`);
  parameters.delete("ssl");
  parameters.set("sslmode", mode === "true" ? "verify-full" : mode === "false" ? "disable" : mode);
  for (const name of parameters.get("sslmode") === "disable" ? [] : CERTIFICATES) {
    const file = process.env[`PG${name.toUpperCase()}`];
    if (file && !parameters.has(name)) parameters.set(name, file);
  }
  return whole();
}

/** For a server that the user has named. The embedded store has no use for these variables. */
export function refuseUnreadVariables(): void {
  const [name] =
    Object.entries(process.env).find(
      ([name, value]) => UNREAD_VARIABLES.test(name) && value && value !== "disable",
    ) ?? [];
  if (name)
    throw new Error(`${name} is set, which postgres.js does not read. Unset it, and use DATABASE_URL.`);
}

/**
 * The PG variables that take one of PostgreSQL's own programs to the same place. As an argument, the URL would show
 * its password to every account, and may hold parameters that they refuse.
 */
export function variablesFor(url: string): NodeJS.ProcessEnv {
  const parameters = parametersOf(driverUrl(url));
  const { host, port, user, pass, database } = postgres(driverUrl(url)).options;
  // With no authority of one's own, the driver trusts the public ones.
  const trustsPublic = parameters.get("sslmode")?.startsWith("verify") && !parameters.has("sslrootcert");
  const passedOn = [
    "sslmode",
    ...CERTIFICATES,
    "options",
    "target_session_attrs",
    "channel_binding",
    "require_auth",
  ];
  return {
    PGHOST: host.join(),
    PGPORT: port.join(),
    PGUSER: String(user),
    PGPASSWORD: pass ? String(pass) : undefined,
    PGPASSFILE: process.env.PGPASSFILE,
    PGDATABASE: database ?? undefined,
    ...Object.fromEntries(
      passedOn.map((name) => [
        `PG${name.replaceAll("_", "").toUpperCase()}`,
        parameters.get(name) ?? undefined,
      ]),
    ),
    ...(trustsPublic && { PGSSLMODE: "verify-full", PGSSLROOTCERT: "system" }),
  };
}
