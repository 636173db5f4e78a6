import { createWriteStream } from "node:fs";
import { pipeline } from "node:stream/promises";
import { workbookOf } from "./workbook.js";

export const BIG_ORDER = "BIG";
export const HEADER = "InvoiceNo,StockCode,Description,Quantity,InvoiceDate,UnitPrice,CustomerID,Country\n";

const PRODUCTS = 4000;
const CUSTOMERS = 4000;
const LINES_PER_ORDER = 20;
const CHANGED_EVERY = 100 * LINES_PER_ORDER;
const LINES_PER_WRITE = 1000;

/**
 * A shop's invoices: the first half of the lines are one order, and the rest are orders of twenty. In `nextDay`'s file,
 * one in a hundred of those has another quantity on its first line.
 */
export function writeSample(file: string, lines: number, { nextDay = false } = {}): Promise<void> {
  const cell = (value: string | number): string | number => (`${value}`.includes(",") ? `"${value}"` : value);
  function* text(): Generator<string> {
    yield HEADER;
    for (let from = 0; from < lines; from += LINES_PER_WRITE) {
      const length = Math.min(LINES_PER_WRITE, lines - from);
      yield Array.from(
        { length },
        (_, at) =>
          `${row(from + at, lines, nextDay)
            .map(cell)
            .join()}\n`,
      ).join("");
    }
  }
  return pipeline(text, createWriteStream(file));
}

export function ordersChanged(lines: number): number {
  return Math.ceil(lines / CHANGED_EVERY) - Math.ceil(lines / 2 / CHANGED_EVERY);
}

export function writeWorkbook(file: string, lines: number): Promise<void> {
  function* rows(): Generator<readonly (string | number)[]> {
    yield HEADER.trim().split(",");
    for (let index = 0; index < lines; index++) yield row(index, lines, false);
  }
  return pipeline(workbookOf({ Invoices: rows() }), createWriteStream(file));
}

function row(index: number, lines: number, nextDay: boolean): (string | number)[] {
  const order = index < lines / 2 ? 0 : Math.floor(index / LINES_PER_ORDER);
  const product = scatter(index) % PRODUCTS;
  const description =
    product % 10 === 0 ? `Café mug, pattern ${product}` : `Enamel storage tin no. ${product}`;
  const placedAt = new Date(Date.UTC(2024, 0, 1, 0, order)).toISOString().slice(0, 19).replace("T", " ");
  const price = (25 + (scatter(product) % 3000)) / 100;
  const isChanged = nextDay && order > 0 && index % CHANGED_EVERY === 0;
  const quantity = 1 + (scatter(index + lines) % 24) + Number(isChanged);
  const customer = `${10_000 + (scatter(order) % CUSTOMERS)}.0`;
  return [
    `${order || BIG_ORDER}`,
    `P${product}`,
    description,
    quantity,
    placedAt,
    price,
    customer,
    "United Kingdom",
  ];
}

function scatter(number: number): number {
  const mixed = Math.imul(number ^ (number >>> 15), 0x2c1b3c6d);
  return Math.imul(mixed ^ (mixed >>> 12), 0x297a2d39) >>> 8;
}
