import { mkdir, readdir, readFile, writeFile } from "node:fs/promises";
import path from "node:path";

export async function manualPages() {
  const docs = (await readdir("docs")).filter((name) => name.endsWith(".md"));
  return ["README.md", "CONTRIBUTING.md", ...docs.map((name) => `docs/${name}`)];
}

/** `adjacent` is whether only blank lines part a block from the one before it. */
export async function codeBlocksOf(page: string) {
  const text = await readFile(page, "utf8");
  return [...text.matchAll(/^```(\w*)\n(.*?)^```$/gms)].map(({ 1: language, 2: code, index }) => ({
    language: language!,
    code: code!,
    adjacent: text.slice(0, index).trimEnd().endsWith("```"),
  }));
}

/** A JSON block straight after an example holds its variables. */
export async function graphqlExamplesOf(page: string) {
  const blocks = await codeBlocksOf(page);
  return blocks.flatMap(({ language, code }, index) => {
    const next = blocks[index + 1];
    const variables = next?.adjacent && next.language === "json" ? JSON.parse(next.code) : {};
    return language === "graphql" ? [{ page, block: index + 1, code, variables }] : [];
  });
}

/** Saves each example that starts with a comment like `// main.ts` under that name. */
export async function saveExamples(page: string, folder: string) {
  await mkdir(folder, { recursive: true });
  for (const { code } of await codeBlocksOf(page)) {
    const name = /^\/\/ (\w+\.ts)\n/.exec(code)?.[1];
    if (name) await writeFile(path.join(folder, name), code);
  }
}

/** The table of docs/own-tables.md. User 1 has three companies that are not deleted. */
export const COMPANIES = `
  create table companies (id uuid primary key default gen_random_uuid(), owner text not null, name text not null, deleted timestamp);
  insert into companies (owner, name, deleted) values
    ('user-1', 'Cobalt', null), ('user-1', 'Acme', null), ('user-1', 'Birch', null),
    ('user-1', 'Abandoned', now()), ('user-2', 'Another', null)`;
