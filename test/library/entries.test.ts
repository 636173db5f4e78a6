import { execFileSync } from "node:child_process";
import { readdir, readFile } from "node:fs/promises";
import { expect, it } from "@jest/globals";
import * as entry from "../../src/index.js";
import { aFolder } from "../support/cli.js";

it("exports only the values that the manual describes", async () => {
  const pages = (await readdir("docs")).filter((name) => name.startsWith("own-"));
  const manual = (await Promise.all(pages.map((name) => readFile(`docs/${name}`, "utf8")))).join();

  expect(Object.keys(entry).filter((name) => !manual.includes(`\`${name}`))).toEqual([]);
});

/** What a program prints as JSON. It would not return if it had left a socket or a timer open. */
function outputOf(script: string, env = process.env) {
  const options = { encoding: "utf8", timeout: 60_000, stdio: "pipe", env } as const;
  return JSON.parse(execFileSync(process.execPath, ["--input-type=module", "-e", script], options));
}

it.each(["pagebound", "pagebound/orders"])(
  "starts nothing and loads no server when %s is imported",
  (name) => {
    const script = `
    import { Session } from "node:inspector";
    const session = new Session(), urls = [];
    const hooks = () => process.listenerCount("SIGTERM") + process.listenerCount("exit"), before = hooks();
    await import("${name}");
    session.connect();
    session.on("Debugger.scriptParsed", ({ params }) => urls.push(params.url));
    session.post("Debugger.enable");
    console.log(JSON.stringify({ urls, hooksAdded: hooks() - before }));`;
    const { urls, hooksAdded } = outputOf(script);
    const loaded = urls.join("\n");

    expect(loaded).toContain("dist/engine/request/cursor.js");
    expect(loaded).not.toMatch(
      /dist\/(server|cli|db\/embedded)|node_modules\/(@apollo|fastify|pino|@?embedded)/,
    );
    expect(hooksAdded).toBe(0);
  },
);

it("leaves V8's flags and the environment of a program that calls startServer as they were", async () => {
  const env = {
    PATH: process.env.PATH,
    PAGEBOUND_DATA_DIR: await aFolder(),
    PORT: "0",
    PGHOST: "/elsewhere",
  };
  // The tag is derived from V8's flags.
  const script = `
    import { cachedDataVersionTag } from "node:v8";
    const state = () => ({ flags: cachedDataVersionTag(), env: { ...process.env } }), before = state();
    const { startServer } = await import("pagebound/server");
    const server = await startServer();
    const { status } = await fetch(server.origin + "/readyz");
    await server.stop();
    console.log(JSON.stringify({ status, before, after: state() }));`;
  const { status, before, after } = outputOf(script, env);

  expect([status, after]).toEqual([200, before]);
});
