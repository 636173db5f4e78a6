import { describe, expect, it } from "@jest/globals";
import { storeSettings } from "../../src/db/store.js";
import { readSettings, serverSettings } from "../../src/server/settings.js";

describe("a bad setting", () => {
  const BAD_URL =
    "must be like postgres://user:password@host:5432/name, with any / or ? in the password percent-encoded.";
  it.each([
    ["PORT", "-1", "must be a whole number from 0 to 65535."],
    ["PAGEBOUND_STATEMENT_TIMEOUT_MS", "10s", "must be a whole number from 1 to 2147483647."],
    ["PAGEBOUND_INTROSPECTION", "maybe", "must be true or false."],
    ["PAGEBOUND_LOG_LEVEL", "loud", "must be one of debug, info, warn, error, silent."],
    [
      "PAGEBOUND_JWT_SECRET",
      "hunter2",
      'is too weak: it must be at least 32 bytes. Make one with "openssl rand -base64 32".',
    ],
    ["DATABASE_URL", "mysql://shop:hunter2@db.example/shop", "must be a postgres:// URL."],
    ["DATABASE_URL", "postgres://shop:hunter?2@db.example/shop", BAD_URL],
    ["DATABASE_URL", "postgres://shop:2024/hunter=@db.example/shop", BAD_URL],
    ["DATABASE_REPLICA_URLS", "postgres://shop:hunter2@db.example:port/shop", BAD_URL],
  ])("is named, but not shown: %s=%s", (name, value, message) => {
    expect(() => readSettings(serverSettings.and(storeSettings), { [name]: value })).toThrow(
      new Error(`${name} ${message}`),
    );
  });

  it.each([
    "postgresql://shop:hunter%232@db.example:6432/shop?sslmode=require",
    "postgres://db.example:5432/shop?user=shop@example",
    "postgres://shop@one.example:5432,two.example:5433/shop",
    "postgres://shop@[::1]:5432/shop",
    "postgres:///shop?host=/run/postgresql",
  ])("is not seen in %s", (DATABASE_URL) => {
    expect(readSettings(storeSettings, { DATABASE_URL })).toMatchObject({ DATABASE_URL });
  });
});
