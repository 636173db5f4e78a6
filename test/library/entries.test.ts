import { execFileSync } from "node:child_process";
import { readdir, readFile } from "node:fs/promises";
import { expect, it } from "@jest/globals";
import * as entry from "../../src/index.js";

it("exports only the values that the manual describes", async () => {
  const pages = (await readdir("docs")).filter((name) => name.startsWith("own-"));
  const manual = (await Promise.all(pages.map((name) => readFile(`docs/${name}`, "utf8")))).join();

  expect(Object.keys(entry).filter((name) => !manual.includes(`\`${name}`))).toEqual([]);
});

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
    // It would not return if the import had left a socket or a timer open.
    const { urls, hooksAdded } = JSON.parse(
      execFileSync(process.execPath, ["--input-type=module", "-e", script], {
        encoding: "utf8",
        timeout: 60_000,
      }),
    );
    const loaded = urls.join("\n");

    expect(loaded).toContain("dist/engine/request/cursor.js");
    expect(loaded).not.toMatch(
      /dist\/(server|cli|db\/embedded)|node_modules\/(@apollo|fastify|pino|@?embedded)/,
    );
    expect(hooksAdded).toBe(0);
  },
);
