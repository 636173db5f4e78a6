import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import path from "node:path";
import { transformSync, version } from "esbuild";

const tsconfigRaw = readFileSync("tsconfig.json", "utf8");
const recipe = [version, tsconfigRaw, readFileSync(import.meta.filename)].join();

/** Strips the types with esbuild. Checking them is left to tsc. */
export default {
  getCacheKey: (source, file) => createHash("sha1").update(`${recipe}${file}${source}`).digest("hex"),
  process: (source, file) =>
    transformSync(source, {
      loader: "ts",
      target: "es2023",
      tsconfigRaw,
      sourcefile: file,
      sourcemap: "external",
      // esbuild may rename a decorated class, and type-graphql names a type after its class. Elsewhere the
      // helper that keeps names would break the functions that tests send to a browser.
      keepNames: !file.startsWith(path.resolve("test/web")),
    }),
};
