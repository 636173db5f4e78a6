import { once } from "node:events";
import { get, type IncomingMessage } from "node:http";
import { text } from "node:stream/consumers";
import { describe, expect, it } from "@jest/globals";
import { exportLines } from "../../src/export/export-lines.js";
import { anApi } from "../support/api.js";
import { anOrder } from "../support/builders.js";
import { eventually } from "../support/cli.js";
import { sessions, whileLocked } from "./locks.js";

const api = await anApi({ PAGEBOUND_MAX_EXPORTS: "1" });
await anOrder(api, { number: "SMALL", lines: 3 });
// More than the sockets' buffers hold, so that a reader who pauses holds the export up.
const big = await anOrder(api, { number: "BIG", lines: 30_000 });
await api.sql`update products set name = repeat('Mug ', 250) where product_id = ${big.product.key}`;

const pathOf = (number: string, format = "csv") => `/orders/${encodeURIComponent(number)}/lines.${format}`;
const IN_TRANSACTION = "xact_start is not null";
const logOf = (requestId: unknown) =>
  api.log.map((line) => JSON.parse(line)).filter((entry) => entry.requestId === requestId);

async function aPausedDownload(format = "csv") {
  const [response] = (await once(get(api.origin + pathOf("BIG", format)), "response")) as [IncomingMessage];
  expect(response.statusCode).toBe(200);
  return response;
}

async function expectNothingHeld() {
  await sessions(api, 0, IN_TRANSACTION);
  await eventually(async () => (await api.gauge("exports")) === 0);
}

describe("an export over HTTP", () => {
  it.each([
    ["csv", "text/csv; charset=utf-8"],
    ["ndjson", "application/x-ndjson"],
  ] as const)("gives the lines as %s", async (format, mediaType) => {
    const response = await api.get(pathOf("SMALL", format));
    const direct = await exportLines(api.database.db, { format, orderNumber: "SMALL" });

    expect(await response.text()).toBe(await text(direct!));
    expect(Object.fromEntries(response.headers)).toMatchObject({
      "content-type": mediaType,
      "content-disposition": `attachment; filename="order-SMALL.${format}"`,
      "cache-control": "no-store",
    });
    await expectNothingHeld();
  });

  it.each([
    ['a"; filename="b.exe', "a_filename_b.exe"],
    ["a\r\nSet-Cookie: b", "a_Set-Cookie_b"],
    ["../2026/7?#%", ".._2026_7_"],
    ["🧾".repeat(255), "_"],
  ])("keeps the order number %j as text", async (number, name) => {
    await anOrder(api, { number, lines: 1 });
    const response = await api.get(pathOf(number, "ndjson"));

    expect(response.headers.get("content-disposition")).toBe(`attachment; filename="order-${name}.ndjson"`);
    expect(await response.text()).toContain(JSON.stringify(number));
    await expectNothingHeld();
  });

  it.each([
    [pathOf("none"), 404, "NOT_FOUND"],
    [pathOf("a\0b"), 404, "NOT_FOUND"],
    [pathOf("SMALL", "xml"), 404, "NOT_FOUND"],
    ["/orders/%ED%A0%80/lines.csv", 400, "BAD_REQUEST"],
  ])("answers %s with %i", async (path, status, code) => {
    const response = await api.get(path);

    expect([response.status, await response.json()]).toMatchObject([
      status,
      { errors: [{ extensions: { code } }] },
    ]);
    expect(response.headers.has("x-request-id")).toBe(true);
  });

  it("answers HEAD without reading the lines or claiming a length", async () => {
    const { status, headers } = await api.get(pathOf("BIG"), { method: "HEAD" });
    await expectNothingHeld();

    expect([status, headers.get("content-length")]).toEqual([200, null]);
    expect(logOf(headers.get("x-request-id"))).toMatchObject([{ msg: "request" }]);
  });
});

describe("an export stops when its reader leaves", () => {
  it("midway", async () => {
    const download = await aPausedDownload();
    await sessions(api, 1, IN_TRANSACTION);
    download.destroy();

    await expectNothingHeld();
    expect(logOf(download.headers["x-request-id"])).toMatchObject([
      { msg: "export cut short", cause: "READER_LEFT" },
    ]);
  });

  it.each(["orders", "order_line_details"])("before the first byte, while it waits for %s", async (table) => {
    await whileLocked(api, table, async () => {
      const request = get(api.origin + pathOf("BIG")).on("error", () => {});
      await sessions(api, 1);
      await new Promise((closed) => request.destroy().on("close", closed));
      await sessions(api, 0);
    });
    await expectNothingHeld();
  });
});

describe("an export that fails", () => {
  const endSession = async (condition?: string) =>
    api.sql`select pg_terminate_backend(${(await sessions(api, 1, condition))[0]!}, 10000)`;

  it.each(["csv", "ndjson"])(
    "midway through %s breaks the download, and the log says why",
    async (format) => {
      const download = await aPausedDownload(format);
      await endSession(IN_TRANSACTION);

      await expect(text(download)).rejects.toThrow("aborted");
      await expectNothingHeld();
      expect(logOf(download.headers["x-request-id"])).toContainEqual(
        expect.objectContaining({ msg: "export cut short", cause: "UNAVAILABLE" }),
      );
    },
  );

  it("before its first byte is an error, not a file", async () => {
    const [response] = await whileLocked(api, "products", () =>
      Promise.all([api.get(pathOf("SMALL")), endSession()]),
    );

    expect([response.status, response.headers.get("content-disposition")]).toEqual([503, null]);
    expect(await response.json()).toMatchObject({ errors: [{ extensions: { code: "UNAVAILABLE" } }] });
    await expectNothingHeld();
  });
});
