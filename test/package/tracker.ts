// Opens each screen of the manual's issue tracker. engine.test.ts compiles it beside that.
import { issues, scans } from "./issues.js";
import { csv, grid, search } from "./screen.js";
import { db } from "./tables.js";

async function screen(view: Parameters<typeof grid>[1]) {
  const { rows, ...rest } = await grid({ db, org: 7 }, view);
  return { rows: rows.map(({ id }) => id), ...rest };
}

async function screens() {
  const lines = [];
  for await (const line of csv({ db, org: 7 })) lines.push(line);
  return {
    tab: await screen({ status: "open", page: 150 }),
    link: await screen({ issue: 12_346 }),
    found: (await search({ db, org: 7 }, "9D4C2F63")).nodes,
    csv: { lines: lines.length, start: lines.slice(0, 2) },
    scans,
  };
}

console.log(process.argv[2] === "migration" ? issues.setupSql(db) : JSON.stringify(await screens()));
await db.$client.end();
