import { chmod, mkdir, readFile, writeFile } from "node:fs/promises";
import path from "node:path";
import { afterEach, describe, expect, it, jest } from "@jest/globals";
import { findBuild, type Need } from "../../src/db/builds/find-build.js";
import { aFolder } from "../support/cli.js";

afterEach(() => void jest.restoreAllMocks());

const script = (file: string, body: string) => writeFile(file, `#!/bin/sh\n${body}\n`, { mode: 0o755 });

/** Programs that only tell their version. It is far ahead, so that no real build competes. */
async function aBuild(version: string, { icu = true } = {}) {
  const bin = await aFolder();
  for (const name of ["postgres", "initdb"])
    await script(path.join(bin, name), `echo '${name} (PostgreSQL) ${version}' # ${icu ? "ucol_open" : ""}`);
  return bin;
}

/** It notes each call, and then does `body`, in which $5 is the prefix. */
async function anInstaller(body: string) {
  const folder = await aFolder();
  await chmod(folder, 0o755);
  await mkdir(path.join(folder, "cache"));
  await script(path.join(folder, "micromamba"), `echo "$*" >> ${folder}/calls; ${body}`);
  return {
    env: { PATH: folder, XDG_CACHE_HOME: path.join(folder, "cache") },
    prefix: path.join(folder, "cache/pagebound/postgresql-90"),
    calls: () => readFile(path.join(folder, "calls"), "utf8"),
  };
}

function find(env: NodeJS.ProcessEnv, need: Partial<Need> = {}) {
  jest.replaceProperty(process, "env", env);
  return findBuild({ program: "postgres", major: 90, orLater: true, ...need });
}

describe("the build", () => {
  it("is the newest installed one with ICU, or that of the store's version", async () => {
    const [old, newer, bare] = [
      await aBuild("90.10"),
      await aBuild("100.1"),
      await aBuild("101.0", { icu: false }),
    ];
    const PATH = [old, bare, newer].join(path.delimiter);

    expect(await find({ PATH })).toMatchObject({ version: "100.1", source: "installed" });
    expect(await find({ PATH }, { orLater: false })).toMatchObject({ version: "90.10" });
    expect(await find({ PATH, PAGEBOUND_POSTGRES_BIN: old })).toEqual({
      bin: old,
      version: "90.10",
      source: "PAGEBOUND_POSTGRES_BIN",
    });
  });

  it.each([
    [() => aBuild("14.2"), "it is version 14.2, and the store needs 90 or later"],
    [() => aBuild("90.1", { icu: false }), "it was built without ICU"],
    [aFolder, "there is no postgres in it"],
  ])("is never another than the one that is named (%#)", async (make, problem) => {
    const chosen = await make();

    await expect(find({ PATH: await aBuild("90.1"), PAGEBOUND_POSTGRES_BIN: chosen })).rejects.toThrow(
      `PAGEBOUND_POSTGRES_BIN names ${chosen}, but ${problem}.`,
    );
  });

  it("comes from conda-forge alone, once, however many ask", async () => {
    const { env, prefix, calls } = await anInstaller(
      `/bin/mkdir -p "$5"; /bin/cp -R ${await aBuild("90.1")} "$5/bin"`,
    );
    const build = { bin: path.join(prefix, "bin"), version: "90.1", source: "conda-forge" };

    expect([...(await Promise.all([find(env), find(env)])), await find({ ...env, PATH: "" })]).toEqual([
      build,
      build,
      build,
    ]);
    expect(await calls()).toBe(
      `create --yes --quiet --prefix ${prefix} --override-channels --channel conda-forge postgresql=90\n`,
    );
  });

  it("is not a half-installed one, and the error says what to install", async () => {
    const { env } = await anInstaller(
      `/bin/mkdir -p "$5"; /bin/cp -R ${await aBuild("90.1")} "$5/bin"; echo offline >&2; exit 1`,
    );
    const steps: string[] = [];

    await expect(find(env, { program: "pg_dump", onProgress: (step) => steps.push(step) })).rejects.toThrow(
      "This needs pg_dump 90 or later, and none was found. Install postgresql-client-90 (apt)",
    );
    await expect(find(env)).rejects.toThrow("none was found");
    expect(steps.at(-1)).toBe("Warning: conda-forge's PostgreSQL 90 could not be installed: offline");
  });
});
