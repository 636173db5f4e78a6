import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { expect, it } from "@jest/globals";
import ts from "typescript";

const withoutExtension = (file: string) => file.replace(/\.[jt]sx?$/, "");

/** The modules of src that each one imports, be it for a type alone. */
const imports = new Map(
  readdirSync("src", { recursive: true, encoding: "utf8" })
    .filter((name) => /\.tsx?$/.test(name))
    .map((name) => [
      withoutExtension(name),
      ts
        .preProcessFile(readFileSync(path.join("src", name), "utf8"))
        .importedFiles.filter(({ fileName }) => fileName.startsWith("."))
        .map(({ fileName }) => withoutExtension(path.join(path.dirname(name), fileName))),
    ]),
);

it("has no circle of imports in src", () => {
  const circles: string[] = [];
  const seen = new Set<string>();
  function visit(module: string, trail: string[]) {
    if (trail.includes(module)) circles.push([...trail.slice(trail.indexOf(module)), module].join(" → "));
    if (seen.has(module)) return;
    seen.add(module);
    for (const next of imports.get(module) ?? []) visit(next, [...trail, module]);
  }
  for (const module of imports.keys()) visit(module, []);

  expect(imports.get("index")).toEqual(["engine/type-graphql/index"]);
  expect(circles).toEqual([]);
});
