import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import path from "node:path";
import { parseArgs } from "node:util";
import postgres, { type Sql } from "postgres";
import { openEmbeddedStore } from "../src/db/embedded/store.js";
import { wholeNumber } from "./support/flags.js";
import { median } from "./support/measure.js";
import { check, compare, withSpread } from "./support/report.js";
import { runNode, type Run } from "./support/run-node.js";
import { copyLinesAcross, copyOut, EXPORTED_ROWS } from "./transfer/bare-copy.js";
import { download, upload } from "./transfer/over-http.js";
import { HEADER, ordersChanged, writeSample, writeWorkbook } from "./transfer/sample.js";

const MOST_RATIO = 2;
const MOST_MEGABYTES = 250;
/** What "level" allows for noise. */
const MOST_GROWTH = 1.25;
const MOST_SECONDS_TO_SKIP = 5;
const ROUNDS = 3;

const { values: flags } = parseArgs({
  options: {
    lines: { type: "string", default: "1000000" },
    only: { type: "string", multiple: true, default: ["csv", "http", "workbook", "empty-rows"] },
    "ten-times": { type: "boolean", default: false },
  },
});
const lines = wholeNumber("lines", flags.lines, 2);

const folder = await mkdtemp(path.join(tmpdir(), "pagebound-bench-"));
const input = path.join(folder, "input.csv");
const output = path.join(folder, "output");
const store = await openEmbeddedStore(path.join(folder, "store"));
const clients: Sql[] = [];

interface Target {
  readonly url: string;
  readonly sql: Sql;
  cli(args: string[]): Promise<Run>;
  readonly drop: () => Promise<void>;
}

const PARTS: Record<string, () => Promise<void>> = {
  csv: benchCsv,
  http: benchHttp,
  workbook: benchWorkbook,
  "empty-rows": benchEmptyRows,
};

try {
  for (const name of flags.only) {
    const part = PARTS[name];
    if (!part) throw new Error(`--only takes ${Object.keys(PARTS).join(", ")}.`);
    await part();
  }
} finally {
  await Promise.all(clients.map((client) => client.end({ timeout: 0 })));
  await store.close();
  await rm(folder, { recursive: true });
}

async function benchCsv(): Promise<void> {
  const nextDay = path.join(folder, "next-day.csv");
  await writeSample(input, lines);
  await writeSample(nextDay, lines, { nextDay: true });
  const [imports, copies, updates]: [Run[], number[], Run[]] = [[], [], []];
  let exported: Run | undefined;
  while (imports.length < ROUNDS) {
    const [target, copied] = [await aDatabase("imported"), await aDatabase("copied")];
    imports.push(await importInto(target, input, lines));
    copies.push(await copyLinesAcross(target.sql, copied.sql, output));
    await copied.drop();
    updates.push(await updateFrom(target, nextDay));
    if (imports.length === ROUNDS) exported = await benchExport(target);
    await target.drop();
  }
  const [imported, updated] = [typical(imports), typical(updates)];
  const spread = (runs: Run[]): string => withSpread(runs.map(({ seconds }) => seconds));
  console.log(
    `Seconds: import ${spread(imports)}, bare COPY ${withSpread(copies)}, --update ${spread(updates)}`,
  );
  compare(
    `import ${lines.toLocaleString("en")} lines : bare COPY`,
    imported.seconds,
    median(copies),
    "s",
    MOST_RATIO,
  );
  compare("--update of 1% of the orders : first import", updated.seconds, imported.seconds, "s", 1);
  check("import, peak memory", imported.megabytes, " MB", MOST_MEGABYTES);
  check("--update, peak memory", updated.megabytes, " MB", MOST_MEGABYTES);
  if (flags["ten-times"] && exported) await benchTenTimes(imported, exported);
}

async function updateFrom({ sql, cli }: Target, file: string): Promise<Run> {
  const quantities = async (): Promise<number> =>
    Number((await sql`select sum(quantity) from order_lines`.values())[0]?.[0]);
  const before = await quantities();
  await sql`checkpoint`;
  const run = await cli(["import", "--update", file]);
  const [changed, expected] = [(await quantities()) - before, ordersChanged(lines)];
  if (changed !== expected) throw new Error(`${changed} of ${expected} orders were updated.`);
  return run;
}

async function benchHttp(): Promise<void> {
  await writeSample(input, lines);
  const [uploads, downloads]: [Run[], Run[]] = [[], []];
  while (uploads.length < ROUNDS) {
    const target = await aDatabase("uploaded");
    uploads.push(await storing(target, lines, () => upload(target.url, input)));
    downloads.push(await download(target.url, output));
    await target.drop();
  }
  for (const [name, runs] of Object.entries({ upload: uploads, download: downloads })) {
    check(`${name} of ${lines.toLocaleString("en")} lines`, typical(runs).seconds, " s");
    check(`${name}, the server's peak memory`, typical(runs).megabytes, " MB");
  }
}

async function benchWorkbook(): Promise<void> {
  async function importWorkbook(rows: number): Promise<Run> {
    const [target, file] = [await aDatabase("workbook"), path.join(folder, "input.xlsx")];
    await writeWorkbook(file, rows);
    return importInto(target, file, rows).finally(target.drop);
  }
  const rows = Math.ceil(lines / 10);
  const [small, large] = [await importWorkbook(rows), await importWorkbook(10 * rows)];
  const name = `workbook of ${(10 * rows).toLocaleString("en")} rows : a tenth of them`;
  compare(name, large.megabytes, small.megabytes, "MB", MOST_GROWTH);
  compare(name, large.seconds, small.seconds, "s");
}

async function benchEmptyRows(): Promise<void> {
  const [target, row] = [await aDatabase("empty_rows"), "1,P1,Tin,1,2024-01-01,2.50,,\n"];
  for (const empty of ["\n", ",,,,,,,\r\n"]) {
    await writeFile(input, HEADER + empty.repeat(20e6 / empty.length) + row);
    const run = await target.cli(["import", "--dry-run", input]);
    check(`pass over 20 MB of ${JSON.stringify(empty)}`, run.seconds, " s", MOST_SECONDS_TO_SKIP);
  }
  await target.drop();
}

async function benchExport({ sql, cli }: Target): Promise<Run> {
  const rounds: { csv: Run; ndjson: Run; joined: number; table: number }[] = [];
  while (rounds.length < ROUNDS) {
    rounds.push({
      csv: await cli(["export"]),
      ndjson: await cli(["export", "--format", "ndjson"]),
      joined: await copyOut(sql, EXPORTED_ROWS, output),
      table: await copyOut(sql, "order_lines", output),
    });
  }
  const [csv, ndjson] = [
    typical(rounds.map((round) => round.csv)),
    typical(rounds.map((round) => round.ndjson)),
  ];
  const joined = median(rounds.map((round) => round.joined));
  compare("export CSV : COPY of the same values", csv.seconds, joined, "s", MOST_RATIO);
  compare("export NDJSON : COPY of the same values", ndjson.seconds, joined, "s", MOST_RATIO);
  compare(
    "export CSV : COPY of order_lines alone",
    csv.seconds,
    median(rounds.map((round) => round.table)),
    "s",
  );
  check("export CSV, peak memory", csv.megabytes, " MB", MOST_MEGABYTES);
  check("export NDJSON, peak memory", ndjson.megabytes, " MB", MOST_MEGABYTES);
  return csv;
}

async function benchTenTimes(imported: Run, exported: Run): Promise<void> {
  const target = await aDatabase("ten_times");
  await writeSample(input, 10 * lines);
  const runs = [
    ["import", await importInto(target, input, 10 * lines), imported],
    ["export", await target.cli(["export"]), exported],
  ] as const;
  for (const [name, large, small] of runs) {
    compare(
      `${name} memory, ten times the lines : once`,
      large.megabytes,
      small.megabytes,
      "MB",
      MOST_GROWTH,
    );
    compare(`${name} time, ten times the lines : once`, large.seconds, small.seconds, "s");
  }
}

function importInto(target: Target, file: string, count: number): Promise<Run> {
  return storing(target, count, () => target.cli(["import", file]));
}

/** Checks that `work` stores `count` lines. */
async function storing({ sql }: Target, count: number, work: () => Promise<Run>): Promise<Run> {
  await sql`checkpoint`;
  const run = await work();
  const [{ stored }] = await sql<
    [{ stored: number }]
  >`select sum(count)::int as stored from order_line_buckets`;
  if (stored !== count) throw new Error(`${stored} of ${count} lines were stored.`);
  return run;
}

async function aDatabase(name: string): Promise<Target> {
  const url = new URL(`/${name}`, store.url).href;
  const [admin, sql] = [postgres(store.url, { max: 1 }), postgres(url, { max: 1 })];
  clients.push(admin, sql);
  await admin`create database ${admin(name)}`;
  const cli: Target["cli"] = (args) => runNode(["bin/pagebound.js", ...args], url, output);
  await cli(["migrate"]);
  async function drop(): Promise<void> {
    await sql.end();
    await admin`drop database ${admin(name)} with (force)`;
  }
  return { url, sql, cli, drop };
}

/** The median time and the highest peak. */
function typical(runs: readonly Run[]): Run {
  const megabytes = Math.max(...runs.map((run) => run.megabytes));
  return { seconds: median(runs.map((run) => run.seconds)), megabytes, stderr: "" };
}
