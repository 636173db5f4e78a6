import { is } from "drizzle-orm";
import { PgDialect, PgEnumColumn, PgEnumObjectColumn, type PgColumn } from "drizzle-orm/pg-core";

/** Which input a column's built-in filter takes. */
export type FilterKind =
  "String" | "Int" | "Decimal" | "Float" | "DateTime" | "Date" | "Uuid" | "Enum" | "Boolean" | "Tags";

/** A type that keys and sorts may have: one whose text can be checked before it reaches SQL. */
export interface ColumnType {
  /** For casts. It has no length or precision, which would cut or round the value. */
  readonly sql: string;
  accepts(text: string): boolean;
  /** Absent: it has no built-in filter. */
  readonly filter?: FilterKind;
  readonly codec?: Codec;
  /** An enum's values. */
  readonly values?: readonly string[];
}

/** How a type is fetched when a setting of the session would change its plain text. */
export interface Codec {
  readonly select: (column: string) => string;
  /** From what `select` gives to what the driver would give under the default settings. */
  read(fetched: string): string | number;
}

/** JSON has ISO 8601 under any DateStyle, but takes longer to make. */
const momentCodec: Codec = {
  select: (column) =>
    `case when (select current_setting('DateStyle') like 'ISO%') then ${column}::text else to_json(${column})::text end`,
  read: (fetched) =>
    fetched[0] === '"'
      ? fetched
          .slice(1, -1)
          .replace("T", " ")
          .replace(/([+-]\d\d):00(?= BC|$)/, "$1")
      : fetched,
};

/** By their bits, as extra_float_digits may round the text. */
const doubleCodec: Codec = {
  select: (column) => `encode(float8send(${column}::float8), 'hex')`,
  read: (fetched) => Buffer.from(fetched, "hex").readDoubleBE(),
};

const realCodec: Codec = {
  select: (column) => `encode(float4send(${column}::real), 'hex')`,
  read(fetched) {
    const value = Buffer.from(fetched, "hex").readFloatBE();
    // The shortest decimal that is this real, as PostgreSQL prints it: 0.1, and not 0.10000000149.
    for (let digits = 1; digits <= 9; digits++) {
      const short = Number(value.toPrecision(digits));
      if (Math.fround(short) === value) return short;
    }
    return value;
  },
};

const DECIMAL = /^(-?\d{1,1000}(\.\d{1,1000})?|NaN|-?Infinity)$/;
const UUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i;
const TIME = /^(([01]\d|2[0-3])(:[0-5]\d){2}(\.\d{1,6})?|24:00:00)$/;
const MOMENT =
  /^(\d{4,5})-(\d\d)-(\d\d)([ T]([01]\d|2[0-3])(:[0-5]\d){2}(\.\d{1,6})?(Z|[+-](0\d|1[0-5])(:[0-5]\d){0,2})?)?( BC)?$/;

const spelling = new PgDialect();

/** A name as it stands in SQL. */
export function quoted(name: string): string {
  return spelling.escapeName(name);
}

export function isStorableText(text: string): boolean {
  return !text.includes("\0") && text.isWellFormed();
}

function integer(sql: string, bits: bigint): ColumnType {
  const bound = 1n << (bits - 1n);
  const alwaysFits = String(bound).length - 1;
  return {
    sql,
    filter: bits > 32n ? "Decimal" : "Int",
    accepts: (text) =>
      /^-?\d{1,19}$/.test(text) &&
      (text.length <= alwaysFits || (BigInt(text) >= -bound && BigInt(text) < bound)),
  };
}

function float(sql: string, round: (value: number) => number, codec: Codec): ColumnType {
  return {
    sql,
    codec,
    filter: "Float",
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

const text = (sql: string): ColumnType => ({ sql, filter: "String", accepts: isStorableText });
const moment = (sql: string, filter: FilterKind): ColumnType => ({
  sql,
  filter,
  codec: momentCodec,
  accepts: isMoment,
});

export const NUMERIC: ColumnType = {
  sql: "numeric",
  filter: "Decimal",
  accepts: (value) => DECIMAL.test(value),
};

/** Each type under the names that Drizzle or a `customType` may give it. */
const TYPES: readonly (readonly [names: string[], type: ColumnType])[] = [
  [["smallint", "smallserial", "int2"], integer("smallint", 16n)],
  [["integer", "serial", "int", "int4"], integer("integer", 32n)],
  [["bigint", "bigserial", "int8"], integer("bigint", 64n)],
  [["numeric", "decimal"], NUMERIC],
  [["real", "float4"], float("real", Math.fround, realCodec)],
  [["double precision", "float8"], float("double precision", Number, doubleCodec)],
  [
    ["boolean", "bool"],
    { sql: "boolean", filter: "Boolean", accepts: (value) => value === "true" || value === "false" },
  ],
  [["uuid"], { sql: "uuid", filter: "Uuid", accepts: (value) => UUID.test(value) }],
  [["text", "varchar", "character varying"], text("text")],
  [["char", "character"], text("bpchar")],
  [["time", "time without time zone"], { sql: "time", accepts: (value) => TIME.test(value) }],
  [["date"], moment("date", "Date")],
  [["timestamp", "timestamp without time zone"], moment("timestamp", "DateTime")],
  [["timestamp with time zone", "timestamptz"], moment("timestamptz", "DateTime")],
];

/** The items of a `text[]`, which can be filtered but not sorted. */
export const TAGS: ColumnType = { ...text("text"), filter: "Tags" };

/** As it would stand in CREATE TABLE. Drizzle 1.0 keeps an array's dimensions apart from the type of its items. */
export function sqlTypeOf(column: PgColumn & { readonly dimensions?: number }): string {
  return column.getSQLType() + "[]".repeat(column.dimensions ?? 0);
}

export function columnType(column: PgColumn): ColumnType | undefined {
  const declared = sqlTypeOf(column).replace(/ ?\([\d, ]+\)/, "");
  if (declared.endsWith("]")) return undefined;
  if (is(column, PgEnumColumn) || is(column, PgEnumObjectColumn)) {
    const { schema, enumName, enumValues: values } = column.enum;
    const name = (schema ? [schema, enumName] : [enumName]).map(quoted);
    return { sql: name.join("."), filter: "Enum", values, accepts: (value) => values.includes(value) };
  }
  // An extension's type may be named with its schema.
  if (/(^|\.)"?citext"?$/i.test(declared)) return text(declared);
  return typeNamed(declared);
}

export function typeNamed(name: string): ColumnType | undefined {
  return TYPES.find(([names]) => names.includes(name.toLowerCase()))?.[1];
}

/**
 * Only PostgreSQL knows an expression's type, and with a wrong one the second page would fail. So each
 * value is fetched with the name of its type, and `onMismatch` is called on the first page.
 */
export function checkedOnFetch(type: ColumnType, onMismatch: (actual: string) => never): ColumnType {
  const { codec } = type;
  const select = (column: string): string =>
    `pg_typeof(${column})::text || ':' || (${codec?.select(column) ?? column})::text`;
  function read(fetched: string): string | number {
    const actual = fetched.slice(0, fetched.indexOf(":"));
    if (typeNamed(actual) !== type) onMismatch(actual);
    const value = fetched.slice(actual.length + 1);
    return codec?.read(value) ?? value;
  }
  return { ...type, codec: { select, read } };
}

export function isCalendarDate(year: number, month: number, day: number): boolean {
  const date = new Date(0);
  date.setUTCFullYear(year, month - 1, day);
  return date.getUTCMonth() === month - 1 && date.getUTCDate() === day;
}
