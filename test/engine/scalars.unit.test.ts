import { expect, it } from "@jest/globals";
import { parseValue } from "graphql";
import { DateTime, Decimal } from "../../src/index.js";

it.each([
  ["2011-10-31 08:29:00+00", "2011-10-31T08:29:00.000000Z"],
  ["2011-10-31 08:29:00.0619+00", "2011-10-31T08:29:00.061900Z"],
  ["2011-10-31 00:29:00.000001+05:30", "2011-10-30T18:59:00.000001Z"],
  ["1880-01-01 00:00:00-00:25:21", "1880-01-01T00:25:21.000000Z"],
  ["2011-10-31 08:29:00", "2011-10-31T08:29:00.000000Z"],
  [new Date("2011-10-31T08:29:00.061Z"), "2011-10-31T08:29:00.061000Z"],
])("writes the moment %p in UTC", (stored, written) => {
  expect(DateTime.serialize(stored)).toBe(written);
});

it.each([
  ["2024-02-29T23:30-01:00", "2024-03-01T00:30:00.000000Z"],
  ["2026-03-01T09:30:00.123456000Z", "2026-03-01T09:30:00.123456Z"],
  ["2026-03-01T23:59:59.9999999Z", "2026-03-01T23:59:59.9999999Z"],
  ["0001-01-01T00:00:00Z", "0001-01-01T00:00:00.000000Z"],
])("reads the moment %s", (given, read) => {
  expect(DateTime.parseValue(given)).toBe(read);
});

it.each([
  ["2026-03-01T09:30:00", "needs an offset, or Z for UTC"],
  ["2026-03-01", "must be written like"],
  [1_700_000_000, "must be written like"],
  ["2026-02-29T00:00:00Z", "There is no day 2026-02-29."],
  ["0000-01-01T00:00:00Z", "in the years 1 to 9999"],
  ["9999-12-31T23:59:59-01:00", "in the years 1 to 9999"],
])("refuses the moment %p", (given, message) => {
  expect(() => DateTime.parseValue(given)).toThrow(message);
});

it.each(["infinity", "-infinity", "0044-03-15 00:00:00+00 BC", "10000-01-01 00:00:00+00"])(
  "names the stored moment %s, which has no ISO 8601",
  (stored) => {
    expect(() => DateTime.serialize(stored)).toThrow(`The stored value ${stored} is not a moment`);
  },
);

it.each([
  ["100", "100"],
  ["100.00", "100"],
  ["-0.050", "-0.05"],
  [1e21, "1000000000000000000000"],
  [9007199254740993n, "9007199254740993"],
])("writes the decimal %p plainly", (stored, written) => {
  expect(Decimal.serialize(stored)).toBe(written);
});

it.each([
  ["1.50", "1.5"],
  ["-0", "0"],
  [".5e2", "50"],
  [0.1, "0.1"],
  [1e-7, "0.0000001"],
])("reads the decimal %p", (given, read) => {
  expect(Decimal.parseValue(given)).toBe(read);
});

it("keeps every digit of a number that is written in the document", () => {
  expect(Decimal.parseLiteral(parseValue("9999999999999999.01"))).toBe("9999999999999999.01");
});

it.each([
  ["99e99", "at most 100 digits"],
  [".01e-99", "at most 100 digits"],
  ["1e999", "must be written like"],
  ["1,5", "must be written like"],
  ["NaN", "must be written like"],
  [2 ** 53, "must be sent as a string"],
  [0.1 + 0.2, "must be sent as a string"],
  [true, "must be a string or a number"],
])("refuses the decimal %p", (given, message) => {
  expect(() => Decimal.parseValue(given)).toThrow(message);
});
