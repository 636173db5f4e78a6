import { readFileSync } from "node:fs";
import type { ConnectionOptions } from "node:tls";
import { choice, inHome, type Keywords } from "./keywords.js";

const MODES = ["disable", "allow", "prefer", "require", "verify-ca", "verify-full"] as const;
const VERSIONS = ["TLSv1", "TLSv1.1", "TLSv1.2", "TLSv1.3"] as const;

/** What `sslmode` allows, in the order to try it. `false` is plain text. */
export function encryptions(keywords: Keywords): (ConnectionOptions | false)[] {
  const mode = choice(keywords, "sslmode", MODES);
  const mustVerify = mode === "verify-ca" || mode === "verify-full";
  if (keywords.sslrootcert === "system" && !mustVerify)
    throw new Error(
      `sslmode=${mode} would not check the certificate against sslrootcert=system; use verify-full`,
    );
  if (mode === "disable") return [false];
  const ca = keywords.sslrootcert === "system" ? undefined : read(keywords, "sslrootcert", "root.crt");
  const identifies = choice(keywords, "sslcertmode", ["disable", "allow", "require"]) !== "disable";
  const tls: ConnectionOptions = {
    rejectUnauthorized: mustVerify || ca !== undefined,
    ca,
    crl: read(keywords, "sslcrl", "root.crl"),
    ...(identifies && {
      cert: read(keywords, "sslcert", "postgresql.crt"),
      key: read(keywords, "sslkey", "postgresql.key"),
      passphrase: keywords.sslpassword,
    }),
    minVersion: choice(keywords, "ssl_min_protocol_version", VERSIONS),
    maxVersion: choice(keywords, "ssl_max_protocol_version", VERSIONS),
    // With no authority of one's own, the public ones stand in. They sign for anybody, so there the name must match.
    ...(ca && mode !== "verify-full" && { checkServerIdentity: (): undefined => undefined }),
  };
  return mode === "allow" ? [false, tls] : mode === "prefer" ? [tls, false] : [tls];
}

function read(keywords: Keywords, name: string, usual: string): Buffer | undefined {
  const file = keywords[name] ?? inHome(`.postgresql/${usual}`);
  try {
    return file === undefined ? undefined : readFileSync(file);
  } catch (cause) {
    throw new Error(`the ${name} file ${file} cannot be read`, { cause });
  }
}
