// Types the operations of the order browser and the tests. Codegen's own command needs Node 22, so this calls its core.
import { readdir, readFile, writeFile } from "node:fs/promises";
import path from "node:path";
import { codegen } from "@graphql-codegen/core";
import * as typedDocumentNode from "@graphql-codegen/typed-document-node";
import * as operations from "@graphql-codegen/typescript-operations";
import { parse, type DocumentNode } from "graphql";

async function read(location: string): Promise<{ location: string; document: DocumentNode }> {
  return { location, document: parse(await readFile(location, "utf8")) };
}

for (const [filename, folder] of [
  ["src/web/generated/operations.ts", "src/web"],
  ["test/generated/operations.ts", "test/support"],
] as const) {
  const sources = (await readdir(folder, { recursive: true })).filter((name) => name.endsWith(".graphql"));
  const code = await codegen({
    filename,
    schema: (await read("schema.graphql")).document,
    documents: await Promise.all(sources.sort().map((name) => read(path.join(folder, name)))),
    plugins: [{ operations: {} }, { typedDocumentNode: {} }],
    pluginMap: { operations, typedDocumentNode },
    config: { scalars: { DateTime: "string", Decimal: "string" }, enumsAsTypes: true, useTypeImports: true },
  });
  await writeFile(filename, code);
}
