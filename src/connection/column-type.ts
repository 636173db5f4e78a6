import { is } from "drizzle-orm";
import { PgEnumColumn, PgEnumObjectColumn, type PgColumn } from "drizzle-orm/pg-core";
import { isCalendarDate } from "./calendar.js";

/** A type that keys and sorts may have: one whose text can be checked before it reaches SQL. */
export interface ColumnType {
  /** For casts. It has no length or precision, which would cut or round the value. */
  readonly sql: string;
  accepts(text: string): boolean;
}

const DECIMAL = /^(-?\d{1,1000}(\.\d{1,1000})?|NaN|-?Infinity)$/;
const UUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i;
const MOMENT =
  /^(\d{4,5})-(\d\d)-(\d\d)([ T]([01]\d|2[0-3])(:[0-5]\d){2}(\.\d{1,6})?(Z|[+-](0\d|1[0-5])(:[0-5]\d){0,2})?)?( BC)?$/;

export function isStorableText(text: string): boolean {
  return !text.includes("\0") && text.isWellFormed();
}

function integer(sql: string, bits: bigint): ColumnType {
  const bound = 1n << (bits - 1n);
  const alwaysFits = String(bound).length - 1;
  return {
    sql,
    accepts: (text) =>
      /^-?\d{1,19}$/.test(text) &&
      (text.length <= alwaysFits || (BigInt(text) >= -bound && BigInt(text) < bound)),
  };
}

function float(sql: string, round: (value: number) => number): ColumnType {
  return {
    sql,
    accepts(text) {
      const value = Number(text);
      const stored = round(value);
      return (
        String(value) === text &&
        (!Number.isFinite(value) || value === 0 || (Number.isFinite(stored) && stored !== 0))
      );
    },
  };
}

function isMoment(text: string): boolean {
  const match = MOMENT.exec(text);
  if (!match) return text === "infinity" || text === "-infinity";
  const year = Number(match[1]);
  const astronomicalYear = text.endsWith("BC") ? 1 - year : year;
  return (
    year > 0 &&
    astronomicalYear > -4713 &&
    isCalendarDate(astronomicalYear, Number(match[2]), Number(match[3]))
  );
}

const TYPES: Readonly<Record<string, ColumnType>> = {
  smallint: integer("smallint", 16n),
  smallserial: integer("smallint", 16n),
  integer: integer("integer", 32n),
  serial: integer("integer", 32n),
  bigint: integer("bigint", 64n),
  bigserial: integer("bigint", 64n),
  numeric: { sql: "numeric", accepts: (text) => DECIMAL.test(text) },
  real: float("real", Math.fround),
  "double precision": float("double precision", Number),
  boolean: { sql: "boolean", accepts: (text) => text === "true" || text === "false" },
  uuid: { sql: "uuid", accepts: (text) => UUID.test(text) },
  text: { sql: "text", accepts: isStorableText },
  varchar: { sql: "text", accepts: isStorableText },
  char: { sql: "bpchar", accepts: isStorableText },
  date: { sql: "date", accepts: isMoment },
  timestamp: { sql: "timestamp", accepts: isMoment },
  "timestamp with time zone": { sql: "timestamptz", accepts: isMoment },
};

export function columnType(column: PgColumn): ColumnType | undefined {
  if (is(column, PgEnumColumn) || is(column, PgEnumObjectColumn)) {
    const { schema, enumName, enumValues } = column.enum;
    const name = (schema ? [schema, enumName] : [enumName]).map((part) => `"${part.replaceAll('"', '""')}"`);
    return { sql: name.join("."), accepts: (text) => enumValues.includes(text) };
  }
  return TYPES[column.getSQLType().replace(/ ?\([\d, ]+\)/, "")];
}
