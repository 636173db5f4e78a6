import { spawn } from "node:child_process";
import { cp, mkdir, readdir, readFile, stat, writeFile } from "node:fs/promises";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, it } from "@jest/globals";
import getPort from "get-port";
import postgres from "postgres";
import { openEmbeddedStore } from "../../src/db/embedded/store.js";
import { aFolder, eventually, runCli } from "../support/cli.js";
import { atEnd } from "../support/database.js";
import { aStore, isRunning } from "./store.js";

const store = await aStore();

async function open(folder = store.folder, onLost?: (error: Error) => void) {
  const opened = await openEmbeddedStore(folder, { onLost });
  const sql = postgres(opened.url, { max: 1 });
  const close = () => sql.end({ timeout: 0 }).then(opened.close);
  atEnd(close);
  return { url: opened.url, sql, close };
}

async function using<T>(work: (sql: postgres.Sql, url: string) => Promise<T>, folder?: string) {
  const { sql, url, close } = await open(folder);
  return work(sql, url).finally(close);
}

const notes = (folder?: string) => using(async (sql) => (await sql`table notes`.values()).flat(), folder);
await using((sql) => sql`create table notes as select 'Émile 🧾' as note`);

describe("the embedded store", () => {
  it("is UTF-8, durable, and listens on loopback alone", async () => {
    const settings = await using(
      (sql) => sql`
        select name, setting from pg_settings
        where name in ('server_encoding', 'listen_addresses', 'unix_socket_directories', 'fsync', 'synchronous_commit')`,
    );

    expect(Object.fromEntries(settings.map(({ name, setting }) => [name, setting]))).toEqual({
      server_encoding: "UTF8",
      listen_addresses: "127.0.0.1",
      unix_socket_directories: "",
      fsync: "on",
      synchronous_commit: "on",
    });
  });

  it("asks for a password of its own, which other accounts cannot read", async () => {
    const file = path.join(store.folder, "password");
    const another = new URL(process.env.TEST_DATABASE_URL!).password || "another";

    await using(async (_, url) => {
      const stranger = postgres(url.replace(await readFile(file, "utf8"), another));
      await expect(stranger`select`.finally(stranger.end)).rejects.toMatchObject({ code: "28P01" });
    });
    expect([(await stat(store.folder)).mode & 0o777, (await stat(file)).mode & 0o777]).toEqual([
      0o700, 0o600,
    ]);
  });

  it("keeps its data between runs", async () => {
    expect(await notes()).toEqual(["Émile 🧾"]);
  });

  it("is shared by users who come at once, and stopped by the last to leave", async () => {
    const [first, second] = await Promise.all([open(), open()]);
    const pid = await store.postmaster();
    await first.close();

    expect(second.url).toBe(first.url);
    expect(await second.sql`table notes`).toHaveLength(1);
    await second.close();
    expect(isRunning(pid)).toBe(false);
  });

  it("signals no program that has the ids from before a reboot", async () => {
    const bystander = spawn("sleep", ["600"]);
    atEnd(() => bystander.kill());
    await writeFile(
      store.pidFile,
      `${bystander.pid}\n\n\n${await getPort({ host: "127.0.0.1" })}\n\n\n\nready\n`,
    );
    await writeFile(path.join(store.folder, `user.${bystander.pid}.00000000`), "");

    expect(await notes()).toEqual(["Émile 🧾"]);
    expect((await readdir(store.folder)).filter((name) => name.startsWith("user."))).toEqual([]);
    await expect(store.postmaster()).rejects.toMatchObject({ code: "ENOENT" });
    expect(isRunning(bystander.pid!)).toBe(true);
  });

  it("is not touched by the PG variables that are meant for other servers", async () => {
    const variables = {
      PGSSLMODE: "require",
      PGOPTIONS: "-c default_transaction_read_only=on",
      PGTARGETSESSIONATTRS: "standby",
      PGSERVICE: "absent",
      PGDATA: "/absent",
      PGCLIENTENCODING: "LATIN1",
    };

    expect(await runCli(["migrate"], { ...store.settings, ...variables })).toMatchObject({
      code: 0,
      stdout: expect.stringMatching(/^Applied/),
    });
  });

  it("does not take the original's server for that of a copy", async () => {
    const copy = await aStore();
    await cp(store.folder, copy.folder, { recursive: true });
    await using(async (_, original) => {
      await cp(store.pidFile, copy.pidFile);

      expect(await using(async (_, url) => url, copy.folder)).not.toBe(original);
    });
  });

  it("reports a killed PostgreSQL, and starts again once its last backend has left", async () => {
    const losses: string[] = [];
    const { sql, url, close } = await open(store.folder, ({ message }) => losses.push(message));
    const [{ pid: backend }] = await sql<[{ pid: number }]>`select pg_backend_pid() as pid`;
    process.kill(backend, "SIGSTOP");
    process.kill(await store.postmaster(), "SIGKILL");
    const log = path.join(store.folder, "postgres.log");
    await eventually(() => losses.length);
    const next = using(async (_, next) => next);
    // The backend holds the lock, so nothing may start until it has gone.
    const meanwhile = await Promise.race([next, sleep(1000, "waiting")]);
    process.kill(backend, "SIGCONT");

    expect(meanwhile).toBe("waiting");
    expect(await next).not.toBe(url);
    await close();
    expect(losses).toEqual([`The embedded PostgreSQL has stopped (see ${log}). Start again to recover.`]);
    expect(await notes()).toEqual(["Émile 🧾"]);
  });
});

describe("a folder that will not do", () => {
  it.each(["password", "postgres/notes.txt"])(
    "is left as it is when it has someone else's %s",
    async (name) => {
      const folder = await aFolder();
      const file = path.join(folder, name);
      await mkdir(path.dirname(file), { recursive: true });
      await writeFile(file, "mine");

      await expect(openEmbeddedStore(folder)).rejects.toThrow(`${folder} is not an embedded store`);
      expect([await readFile(file, "utf8"), (await stat(file)).uid]).toEqual([
        "mine",
        (await stat(folder)).uid,
      ]);
    },
  );

  it("is named when it is a file", async () => {
    const file = path.join(store.folder, "password");

    await expect(openEmbeddedStore(file)).rejects.toThrow(
      `Cannot keep the embedded store in ${file}: a file is in the way.`,
    );
  });

  it("names the version to install when another one made it", async () => {
    const other = await aStore();
    await cp(store.folder, other.folder, { recursive: true });
    await writeFile(path.join(other.folder, "postgres/PG_VERSION"), "99\n");

    expect((await runCli(["migrate"], { ...other.settings, PATH: "" })).stderr).toBe(
      `The store in ${other.folder} was made by PostgreSQL 99. This needs PostgreSQL 99, and none was found. ` +
        "Install postgresql-99 (apt) or postgresql@99 (Homebrew), put micromamba on the PATH, or name a folder in " +
        'PAGEBOUND_POSTGRES_BIN. To change its version, use "pagebound backup" and "pagebound restore".\n',
    );
  });
});
