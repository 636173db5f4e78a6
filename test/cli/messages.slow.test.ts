import { once } from "node:events";
import { existsSync } from "node:fs";
import { createServer, type AddressInfo } from "node:net";
import { describe, expect, it } from "@jest/globals";
import { aStore } from "../db/store.js";
import { eventually, runCli, startCli, type Settings } from "../support/cli.js";
import { aDatabase, atEnd } from "../support/database.js";

const store = await aStore();
const database = await aDatabase();

const serve = (settings: Settings, ...args: string[]) =>
  runCli(["serve", ...args], { ...store.settings, PORT: "0", ...settings });
const failure = (message: string) => ({ code: 1, stdout: "", stderr: `${message}\n` });

/** It takes connections, and hangs up on them or says nothing. */
async function aListener({ hangsUp = false } = {}) {
  const server = createServer((socket) =>
    hangsUp ? socket.destroy() : socket.on("error", () => {}).resume(),
  );
  await once(server.listen(0, "127.0.0.1"), "listening");
  atEnd(() => server.close());
  const { port } = server.address() as AddressInfo;
  return { server, port, url: `postgres://shop:hunter2@127.0.0.1:${port}/shop` };
}

describe("a bad setting", () => {
  it("stops the server with one line, before anything is stored", async () => {
    expect(await serve({ PAGEBOUND_POOL_SIZE: "ten" })).toEqual(
      failure("PAGEBOUND_POOL_SIZE must be a whole number from 1 to 2147483647."),
    );
    expect(await serve({}, "--port", "70000")).toEqual(
      failure(
        "error: option '--port <port>' argument '70000' is invalid. It must be a whole number from 0 to 65535.",
      ),
    );
    expect(existsSync(store.folder)).toBe(false);
  });
});

it("names a port in use, before anything is stored", async () => {
  const { port } = await aListener();

  expect(await serve({}, "--port", `${port}`, "--demo")).toEqual(
    failure(`Cannot listen on 127.0.0.1:${port}: the port is in use. Choose another with --port.`),
  );
  expect(existsSync(store.folder)).toBe(false);
});

describe("a database that cannot be used", () => {
  async function expectRefusal(url: string, reason: string) {
    expect(await serve({ DATABASE_URL: url })).toEqual(
      failure(`Cannot use the database at ${new URL(url).host}: ${reason}.`),
    );
  }
  const changed = (parts: Partial<URL>) => Object.assign(new URL(database.url), parts).href;

  it("is named when it refuses the connection", async () => {
    const { server, url } = await aListener();
    await once(server.close(), "close");

    await expectRefusal(url, "the connection was refused");
  });

  it("is named when it says nothing, or hangs up", async () => {
    await Promise.all([
      expectRefusal((await aListener()).url, "it did not answer within 5 s"),
      expectRefusal((await aListener({ hangsUp: true })).url, "it closed the connection"),
    ]);
  });

  it("is named when the password or the name is wrong", async () => {
    const { username } = new URL(database.url);

    await expectRefusal(
      changed({ password: "hunter2" }),
      `password authentication failed for user "${username}"`,
    );
    await expectRefusal(changed({ pathname: "absent" }), 'database "absent" does not exist');
  });

  it("is named when it is not UTF-8", async () => {
    const name = `${database.sql.options.database}_ascii`;
    await database.sql.unsafe(
      `create database ${name} template template0 encoding sql_ascii locale 'C' locale_provider libc`,
    );
    atEnd(() => database.sql.unsafe(`drop database ${name} with (force)`));

    await expectRefusal(changed({ pathname: name }), "its encoding is SQL_ASCII; UTF8 is needed");
  });

  it("can be given up on while a migration waits", async () => {
    await database.sql.begin(async (tx) => {
      await tx`lock table pagebound_migrations`;
      const cli = startCli(["migrate"], { DATABASE_URL: database.url });
      await eventually(
        async () =>
          (await tx`select from pg_locks where not granted and relation = 'pagebound_migrations'::regclass`)
            .length,
      );

      expect(await cli.stop("SIGINT")).toEqual(failure("Interrupted."));
    });
  });
});
