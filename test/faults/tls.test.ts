import { describe, expect, it } from "@jest/globals";
import { execFileSync } from "node:child_process";
import { chown, stat } from "node:fs/promises";
import path from "node:path";
import { connect } from "../../src/db/connect.js";
import { aFolder, eventually, runCli } from "../support/cli.js";
import { aPostgres } from "./services.js";

function aCertificate(folder: string) {
  const request =
    "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout server.key -out server.crt";
  const subject = "-subj /CN=localhost -addext subjectAltName=DNS:localhost";
  execFileSync("openssl", `${request} ${subject}`.split(" "), { cwd: folder, stdio: "ignore" });
  return path.join(folder, "server.crt");
}

async function isEncrypted(url: string) {
  const { $client: sql } = await connect(url, { size: 1 });
  return (await sql`select ssl from pg_stat_ssl where pid = pg_backend_pid()`.finally(sql.end))[0]!.ssl;
}

const [plain, secure] = [await aPostgres(), await aPostgres()];
const [own, another] = [aCertificate(secure.folder), aCertificate(await aFolder())];
const { uid, gid } = await stat(secure.folder);
await chown(path.join(secure.folder, "server.key"), uid, gid);
await secure.sql`alter system set ssl = on`;
await secure.sql`select pg_reload_conf()`;
await eventually(() => isEncrypted(`${secure.url}?sslmode=require`).catch(() => false));
const byName = secure.url.replace("127.0.0.1", "localhost");

describe("TLS", () => {
  it("is used on loopback with no sslmode, where the server offers it", async () => {
    expect([await isEncrypted(secure.url), await isEncrypted(plain.url)]).toEqual([true, false]);
  });

  it("follows sslmode", async () => {
    expect(await isEncrypted(`${secure.url}?sslmode=disable`)).toBe(false);
    expect(await isEncrypted(`${secure.url}?sslmode=verify-ca&sslrootcert=${own}`)).toBe(true);
    await expect(isEncrypted(`${plain.url}?sslmode=require`)).rejects.toThrow("it does not offer TLS");
  });

  it.each([
    ["another name", `${secure.url}?sslmode=verify-full&sslrootcert=${own}`, "does not match"],
    ["another authority", `${byName}?sslmode=require&sslrootcert=${another}`, "self-signed"],
    ["no public authority", `${byName}?sslmode=verify-full`, "self-signed"],
    ["no system authority", `${byName}?sslrootcert=system`, "self-signed"],
  ])("refuses a certificate of %s", async (_, url, reason) => {
    await expect(isEncrypted(url)).rejects.toThrow(reason);
  });

  it("is verified by default for any other host, and a failure names sslmode", async () => {
    // This address leads to loopback, but is not known for it.
    const remote = ({ url }: { url: string }) => url.replace("127.0.0.1", "0.0.0.0");

    await expect(isEncrypted(remote(secure))).rejects.toThrow(/self-signed.*sslmode=require/);
    await expect(isEncrypted(remote(plain))).rejects.toThrow(/does not offer TLS.*sslmode=disable/);
  });

  it("is checked alike behind a proxy", async () => {
    const proxied = (query: string) => isEncrypted(`${byName}?pgbouncer=true&${query}`);

    expect([
      await proxied("sslmode=require"),
      await proxied(`sslmode=verify-full&sslrootcert=${own}`),
    ]).toEqual([true, true]);
  });

  it("trusts PGSSLROOTCERT, in pg_dump too", async () => {
    const settings = { DATABASE_URL: `${byName}?sslmode=verify-full&connection_limit=5`, PGSSLROOTCERT: own };

    expect((await runCli(["migrate"], { ...settings, PGSSLROOTCERT: another })).stderr).toContain(
      "self-signed",
    );
    expect(await runCli(["migrate"], settings)).toMatchObject({ code: 0 });
    expect(await runCli(["backup", path.join(await aFolder(), "shop.dump")], settings)).toMatchObject({
      code: 0,
      stderr: "",
    });
  });
});
