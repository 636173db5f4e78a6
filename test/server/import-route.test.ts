import { exec } from "node:child_process";
import { once } from "node:events";
import { writeFile } from "node:fs/promises";
import { request } from "node:http";
import path from "node:path";
import { promisify } from "node:util";
import { gzipSync } from "node:zlib";
import { describe, expect, it } from "@jest/globals";
import { anApi, WITH_AUTH } from "../support/api.js";
import { aCustomer } from "../support/builders.js";
import { aFolder, eventually } from "../support/cli.js";
import { codeBlocksOf } from "../support/docs.js";
import { sessions } from "./locks.js";

const LIMIT = 300_000;
const api = await anApi({ PAGEBOUND_MAX_IMPORT_BYTES: `${LIMIT}`, PAGEBOUND_MAX_BODY_BYTES: "1000" });
const guarded = await anApi(WITH_AUTH, api.database);

const HEADER = "Order,Date,SKU,Qty,Price\n";
const aFile = (number: string, lines = 1) => HEADER + `${number},2025-01-02,X,2,3.50\n`.repeat(lines);
const totalOf = async (number: string) =>
  (await api.sql`select total::float from orders where number = ${number}`)[0]?.total;

function formOf(files: Record<string, string | Buffer>) {
  const form = new FormData();
  for (const [name, bytes] of Object.entries(files)) form.append("file", new Blob([bytes]), name);
  return form;
}

async function post(query: string, body: RequestInit["body"], client: Pick<typeof api, "get"> = api) {
  const response = await client.get(`/import?${query}`, { method: "POST", body });
  const events = (await response.text())
    .trimEnd()
    .split("\n")
    .map((line) => JSON.parse(line));
  return { status: response.status, outcome: events.pop(), progress: events.map((event) => event.progress) };
}

const refusal = (status: number, message: string | RegExp) => ({
  status,
  outcome: { errors: [{ message: expect.stringMatching(message) }] },
});

async function expectNothingHeld(server = api) {
  await eventually(async () => (await server.gauge("exports")) === 0);
  await sessions(api, 0, "xact_start is not null");
}

describe("an upload", () => {
  it("reports its progress, and then what it stored", async () => {
    const { status, progress, outcome } = await post(
      "progress=true",
      formOf({ "März.csv": aFile("A", 10_000) }),
    );

    expect([status, await totalOf("A")]).toEqual([200, 70_000]);
    expect(outcome).toMatchObject({ reports: [{ file: "März.csv", orders: 1, lines: 10_000 }] });
    expect(new Set(progress.map(({ step }) => step))).toEqual(new Set(["Reading", "Storing"]));
    expect(progress.filter(({ done }) => done > 0 && done < 1)).not.toEqual([]);
  });

  it("shows the columns and totals in a dry run, and stores nothing", async () => {
    const { outcome } = await post("dryRun=true", formOf({ "b.csv": aFile("B") }));

    expect(outcome.reports[0].columns).toContainEqual({ name: "Qty", field: "quantity" });
    expect([outcome.reports[0].totals[0].total, await totalOf("B")]).toEqual(["7", undefined]);
  });

  it("takes the command's options", async () => {
    const file = (price: string) => ({
      "c.csv": `Ref so;Date;SKU;Viel so;Price\nC;01/02/2025;X;2;${price}\n`,
    });
    const options = "map=order=Ref so&map=quantity=Viel so&dateOrder=dmy&decimal=comma&timezone=Asia/Tokyo";

    await post(options, formOf(file("1,250")));
    expect(await api.query('{ order(number: "C") { total placedAt } }')).toEqual({
      order: { total: "2.5", placedAt: expect.stringMatching(/^2025-01-31T15:00:00/) },
    });
    await post(`${options}&update=true`, formOf(file("4")));
    expect(await totalOf("C")).toBe(8);
  });

  it("stores all of its files or none, and names the one at fault", async () => {
    const { status, outcome } = await post(
      "",
      formOf({ "d.csv": aFile("D"), "e.csv": `${HEADER}E,2025-01-02,X,two,1\n` }),
    );

    expect(status).toBe(422);
    expect(outcome).toMatchObject({
      code: "BAD_USER_INPUT",
      problems: [expect.stringMatching(/^e\.csv: .*"two"/)],
    });
    expect(await totalOf("D")).toBeUndefined();
  });

  it.each([
    ["", 422],
    ["progress=true", 200],
  ])("gives its questions as data, under %j with status %d", async (query, status) => {
    const file = formOf({ "o.csv": `${HEADER}O,01/02/2025,X,1,1\n` });
    const question = {
      cause: expect.stringMatching(/^Line 2, column "Date"/),
      example: "01/02/2025",
      answers: ["dmy", "mdy"].map((value) => ({ option: "dateOrder", value })),
    };

    expect(await post(query, file)).toMatchObject({
      status,
      outcome: { file: "o.csv", columns: HEADER.trim().split(","), questions: [question] },
    });
  });

  it("holds an update to the token of its dry run", async () => {
    await post("", formOf({ "p.csv": aFile("P") }));
    const file = formOf({ "p.csv": aFile("P", 2) });
    const check = async () => (await post("update=true&dryRun=true", file)).outcome.token;
    const stale = await check();
    await api.sql`update orders set status = 'PAID' where number = 'P'`;

    expect([(await post(`update=true&token=${stale}`, file)).status, await totalOf("P")]).toEqual([422, 7]);
    expect([(await post(`update=true&token=${await check()}`, file)).status, await totalOf("P")]).toEqual([
      200, 14,
    ]);
  });

  it("is for staff alone", async () => {
    const body = formOf({ "f.csv": aFile("F") });
    const customer = await guarded.asCustomer((await aCustomer(api)).handle);

    expect(await post("", body, guarded)).toMatchObject(refusal(401, "needs a token"));
    expect(await post("dryRun=true", body, customer)).toMatchObject(refusal(403, "Only staff may import"));
    expect(
      (await api.get("/import", { method: "POST", body, headers: { origin: "https://other.example" } }))
        .status,
    ).toBe(403);
    expect(await totalOf("F")).toBeUndefined();
    expect(await post("", body, await guarded.asStaff())).toMatchObject({
      outcome: { reports: [{ orders: 1 }] },
    });
  });
});

describe("the size limit", () => {
  const ofSize = (number: string, bytes: number) => aFile(number).trimEnd().padEnd(bytes);

  it("admits files of just that size, and counts gzip as it is sent", async () => {
    await post("", formOf({ "g.csv": ofSize("G", LIMIT) }));
    await post("", formOf({ "h.csv.gz": gzipSync(ofSize("H", LIMIT + 1)) }));

    expect([await totalOf("G"), await totalOf("H")]).toEqual([7, 7]);
  });

  it.each([[[LIMIT + 1]], [[LIMIT / 2, LIMIT / 2 + 1]], [[LIMIT * 100]]])(
    "refuses files of %j bytes",
    async (sizes) => {
      const files = Object.fromEntries(sizes.map((size, index) => [`${index}.csv`, ofSize("I", size)]));

      expect(await post("", formOf(files))).toMatchObject(
        refusal(413, /300000 \(PAGEBOUND_MAX_IMPORT_BYTES\)/),
      );
      expect(await totalOf("I")).toBeUndefined();
      await expectNothingHeld();
    },
  );
});

describe("a bad request stores nothing", () => {
  const file = () => formOf({ "j.csv": aFile("J") });
  const withField = file();
  withField.append("dryRun", "true");
  const many = formOf(Object.fromEntries(Array.from({ length: 21 }, (_, n) => [`${n}.csv`, aFile("J")])));
  const cutShort = new Blob(
    [`--b\r\nContent-Disposition: form-data; name="file"; filename="j.csv"\r\n\r\n${aFile("J")}`],
    {
      type: "multipart/form-data; boundary=b",
    },
  );

  it.each([
    ["dryrun=true", file(), 400, "There is no parameter dryrun"],
    ["dryRun=maybe", file(), 400, "dryRun must be true or false"],
    ["dateOrder=dym", file(), 400, "dateOrder must be one of dmy, mdy, ymd"],
    ["map=colour=X", file(), 400, "Write FIELD=COLUMN"],
    ["", withField, 400, "Options go in the query string"],
    ["", many, 400, "at most 20 files"],
    ["", cutShort, 400, "cut short"],
    ["", new FormData(), 400, "There is no file"],
    ["", undefined, 400, "multipart/form-data"],
    ["", aFile("J"), 400, "multipart/form-data"],
  ])("%# %s", async (query, body, status, message) => {
    expect(await post(query, body)).toMatchObject(refusal(status, message));
    expect(await totalOf("J")).toBeUndefined();
    await expectNothingHeld();
  });
});

describe("an upload that stops midway stores nothing", () => {
  const whileStoringWaits = <Result>(work: () => Promise<Result>) =>
    api.sql.begin((sql) => sql`lock table order_lines in share mode`.then(work));

  it("when its sender falls silent", async () => {
    const impatient = await anApi({ PAGEBOUND_RECEIVE_TIMEOUT_MS: "300" }, api.database);
    const headers = { "content-type": "multipart/form-data; boundary=b" };
    const sending = request(`${impatient.origin}/import`, { method: "POST", headers });
    sending.write(
      `--b\r\nContent-Disposition: form-data; name="file"; filename="k.csv"\r\n\r\n${aFile("K")}`,
    );

    await once(sending, "error");
    await expectNothingHeld(impatient);
    expect(await totalOf("K")).toBeUndefined();
  });

  it("when its sender leaves", async () => {
    await whileStoringWaits(async () => {
      const leave = new AbortController();
      await api.get("/import?progress=true", {
        method: "POST",
        body: formOf({ "l.csv": aFile("L") }),
        signal: leave.signal,
      });
      await sessions(api, 1);
      leave.abort();
      await api.get("/healthz");
    });

    await expectNothingHeld();
    expect(await totalOf("L")).toBeUndefined();
  });

  it("when the database is lost, and says so in its last line", async () => {
    const [{ outcome }] = await whileStoringWaits(() =>
      Promise.all([
        post("progress=true", formOf({ "m.csv": aFile("M") })),
        sessions(api, 1).then(([pid]) => api.sql`select pg_terminate_backend(${pid!})`),
      ]),
    );

    expect([outcome.code, await totalOf("M")]).toEqual(["UNAVAILABLE", undefined]);
  });
});

it("checks and then imports a file with the manual's commands", async () => {
  const cwd = await aFolder();
  await writeFile(path.join(cwd, "orders.csv"), aFile("N"));
  const { code } = (await codeBlocksOf("docs/import.md")).find((block) => block.code.startsWith("curl"))!;
  const totals = [];

  for (const command of code.trimEnd().replaceAll("http://localhost:4000", api.origin).split("\n")) {
    const { stdout } = await promisify(exec)(command, { cwd, env: { PATH: process.env.PATH } });
    expect(stdout).toMatch(/^\{"reports":.*\n$/m);
    totals.push(await totalOf("N"));
  }

  expect(totals).toEqual([undefined, 7]);
});
