import { expect, it } from "@jest/globals";
import { periodsBetween } from "../../src/web/orders/periods.js";

it.each([
  ["DAY", "2024-02-28", "2024-03-01", ["2024-02-28", "2024-02-29", "2024-03-01"]],
  ["WEEK", "2024-12-23", "2025-01-06", ["2024-12-23", "2024-12-30", "2025-01-06"]],
  ["MONTH", "0026-01-01", "2025-01-01", ["2024-11-01", "2024-12-01", "2025-01-01"]],
  ["YEAR", "2025-01-01", "2025-01-01", ["2025-01-01"]],
  ["DAY", "", "", []],
] as const)("gives at most the latest three of each %s from %j to %j", (period, first, last, starts) => {
  expect(periodsBetween(first, last, period, 3)).toEqual(starts);
});
