import { execFile } from "node:child_process";
import { mkdir, symlink, writeFile } from "node:fs/promises";
import path from "node:path";
import { promisify } from "node:util";
import { expect, it } from "@jest/globals";
import { aFolder } from "../support/cli.js";
import { aDatabase } from "../support/database.js";
import { saveExamples } from "../support/docs.js";

/** The manual's examples in a project whose pagebound-engine is this checkout's. */
async function aProject() {
  const folder = await aFolder();
  const engine = path.join(folder, "node_modules/pagebound-engine");
  await mkdir(engine, { recursive: true });
  await symlink(path.resolve("dist/engine/index.js"), path.join(engine, "index.js"));
  await symlink(path.resolve("node_modules/drizzle-orm"), path.join(folder, "node_modules/drizzle-orm"));
  await writeFile(path.join(folder, "package.json"), '{ "type": "module" }');
  for (const page of ["own-tables", "counts"]) await saveExamples(`docs/${page}.md`, folder);
  return folder;
}

it("prints a migration that marks the sorts that have an index", async () => {
  const { sql, url } = await aDatabase({ migrated: false });
  const script = path.join(await aProject(), "marks.ts");
  const { stdout } = await promisify(execFile)(process.execPath, ["--import", "tsx", script], {
    env: { DATABASE_URL: url },
  });
  await sql.unsafe(`
    create table contacts (id int primary key, company_id uuid not null, name text not null);
    create index on contacts (company_id, name, id);
    insert into contacts select n, md5((n % 2)::text)::uuid, 'Desk ' || n from generate_series(1, 5000) n;
    ${stdout}`);
  const sizes =
    await sql`select sum(size)::int from pagebound_contact_v3_spans where parent is null and size is not null group by head order by 1`.values();

  expect(sizes.flat()).toEqual([2500, 2500, 5000]);
});
