import { is, type SQL } from "drizzle-orm";
import { PgDialect, PgEnumColumn, PgEnumObjectColumn, type PgColumn } from "drizzle-orm/pg-core";

/** Which input a column's built-in filter takes. */
export type FilterKind =
  | "String"
  | "Int"
  | "Decimal"
  | "Float"
  | "DateTime"
  | "Date"
  | "Uuid"
  | "Enum"
  | "Boolean"
  | "Tags"
  | "Value";

/** A type that PostgreSQL can order. */
export interface ColumnType {
  /** For casts. It has no length or precision, which would cut or round the value. */
  readonly sql: string;
  /** False of a text that is no value of the type, as far as that can be told before it reaches SQL. */
  accepts(text: string): boolean;
  /** Set if PostgreSQL may still refuse a text that `accepts` lets through. */
  readonly unchecked?: boolean;
  /** Set if the engine does not know what drivers make of it. Its codec then gives the text for a cursor, and no value. */
  readonly opaque?: boolean;
  /** The schema of its operators, if the search path may lack it. */
  readonly schema?: string;
  readonly filter: FilterKind;
  readonly codec?: Codec;
  /** An enum's declared values. */
  readonly values?: readonly string[];
}

/** How a type is fetched when a setting of the session would change its plain text. */
export interface Codec {
  readonly select: (column: string) => string;
  /** From what `select` gives to what the driver would give under the default settings. */
  read(fetched: string): string | number;
}

const WRITES_ISO = "(select current_setting('DateStyle') like 'ISO%')";

/** JSON has ISO 8601 under any DateStyle, but takes longer to make. */
const momentCodec: Codec = {
  select: (column) => `case when ${WRITES_ISO} then ${column}::text else to_json(${column})::text end`,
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

/** Any type's own text. It may be a domain of times, which under another DateStyle could name its zone ambiguously. */
const textCodec: Codec = {
  select: (column) =>
    `case when ${WRITES_ISO} or pg_typeof(${column}) = 'jsonb'::regtype or json_typeof(to_json(${column})) <> 'string' ` +
    `then ${column}::text else to_json(${column}) #>> '{}' end`,
  read: (fetched) => fetched,
};

const DECIMAL = /^(-?(\d{1,1000}(\.\d{0,1000})?|\.\d{1,1000})([eE][+-]?\d{1,3})?|NaN|-?Infinity)$/;
const BOOLEAN = /^(true|false|yes|no|on|off|[tfyn10])$/i;
const UUID = /^([\da-f]{4}-?){7}[\da-f]{4}$|^\{([\da-f]{4}-?){7}[\da-f]{4}\}$/i;
const TIME = /^(([01]\d|2[0-3]):[0-5]\d(:[0-5]\d(\.\d{1,6})?)?|24:00(:00)?)$/;
const MOMENT =
  /^(\d{4,5})-(\d\d)-(\d\d)([ T]([01]\d|2[0-3])(:[0-5]\d){2}(\.\d{1,6})?(Z|[+-](0\d|1[0-5])(:[0-5]\d){0,2})?)?( BC)?$/;

/** They have no B-tree operators. */
const UNORDERED = /^(json|xml|point|line|lseg|box|path|polygon|circle)(\[\])?$/;
/** An extension's type that is named with its schema. Any other that has one, such as a domain, has no operators there. */
const OF_EXTENSION =
  /^(.+)\."?(citext|ltree|hstore|cube|seg|ean13|is[bms]n(13)?|upc|(half|sparse)?vec(tor)?|geometry|geography)"?$/i;

const spelling = new PgDialect();

/** A name as it stands in SQL. */
export function quoted(name: string): string {
  return spelling.escapeName(name);
}

/** Equal for fragments that are written alike and have equal parameters. */
export function identityOfSql(fragment: SQL): string {
  const { sql: text, params } = spelling.sqlToQuery(fragment);
  return JSON.stringify([text, params], (_, value: unknown) =>
    typeof value === "bigint" ? `${value}n` : value,
  );
}

/** A comparison by the type's own operator. By its bare sign, a citext off the search path would be compared as text. */
export function operatorOf({ schema }: ColumnType, sign: string): string {
  return schema ? `operator(${schema}.${sign})` : sign;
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
      if (!DECIMAL.test(text)) return false;
      // PostgreSQL refuses a number that would be rounded to zero or to infinity.
      const stored = round(Number(text));
      return /^[^eE]*[1-9]/.test(text) ? Number.isFinite(stored) && stored !== 0 : true;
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

/** The types whose values the engine can check, each under the names that Drizzle or a `customType` may give it. */
const TYPES: readonly (readonly [names: string[], type: ColumnType])[] = [
  [["smallint", "smallserial", "int2"], integer("smallint", 16n)],
  [["integer", "serial", "int", "int4"], integer("integer", 32n)],
  [["bigint", "bigserial", "int8"], integer("bigint", 64n)],
  [["numeric", "decimal"], NUMERIC],
  [["real", "float4"], float("real", Math.fround, realCodec)],
  [["double precision", "float8"], float("double precision", Number, doubleCodec)],
  [["boolean", "bool"], { sql: "boolean", filter: "Boolean", accepts: (value) => BOOLEAN.test(value) }],
  [["uuid"], { sql: "uuid", filter: "Uuid", accepts: (value) => UUID.test(value) }],
  [["text", "varchar", "character varying"], text("text")],
  [["char", "character"], text("bpchar")],
  [
    ["time", "time without time zone"],
    { sql: "time", filter: "Value", accepts: (value) => TIME.test(value) },
  ],
  [["date"], moment("date", "Date")],
  [["timestamp", "timestamp without time zone"], moment("timestamp", "DateTime")],
  [["timestamp with time zone", "timestamptz"], moment("timestamptz", "DateTime")],
];

/** As it would stand in CREATE TABLE. Drizzle 1.0 keeps an array's dimensions apart from the type of its items. */
export function sqlTypeOf(column: PgColumn & { readonly dimensions?: number }): string {
  // In 0.45, that is the name of a vector's length.
  const isLength = column.columnType.endsWith("Vector") && !("length" in column);
  return column.getSQLType() + "[]".repeat(isLength ? 0 : (column.dimensions ?? 0));
}

/** Undefined if PostgreSQL cannot order it. */
export function columnType(column: PgColumn): ColumnType | undefined {
  const declared = sqlTypeOf(column);
  // In Drizzle 0.45 an array's column has another for its items. In 1.0 they are the same.
  const item = "baseColumn" in column ? (column.baseColumn as PgColumn) : column;
  if (!is(item, PgEnumColumn) && !is(item, PgEnumObjectColumn)) return typeNamed(declared);
  const { schema, enumName, enumValues: values } = item.enum;
  const name = (schema ? [schema, enumName] : [enumName]).map(quoted).join(".");
  if (declared.endsWith("]")) return typeNamed(`${name}[]`);
  // The database may have gained a value since this definition was written.
  return { sql: name, filter: "Enum", values, accepts: isStorableText, unchecked: true };
}

/** By its name in CREATE TABLE. Undefined if PostgreSQL cannot order it. */
export function typeNamed(declared: string): ColumnType | undefined {
  const name = declared.replace(/ ?\([^()"]+\)/, "").replace(/(\[\d*\])+$/, "[]");
  const known = TYPES.find(([names]) => names.includes(name.toLowerCase()))?.[1];
  if (known || UNORDERED.test(name)) return known;
  // Text can be compared with a varchar, but an array of one not with an array of the other.
  if (/^(varchar|character varying)\[\]$/i.test(name)) return opaque("varchar[]", "Tags");
  if (name.endsWith("[]")) return opaque(`${typeNamed(name.slice(0, -2))?.sql}[]`, "Tags");

  const schema = OF_EXTENSION.exec(name)?.[1];
  if (/(^|\.)"?citext"?$/i.test(name)) return { ...text(name), schema };
  // Without quotes, bit means bit(1). An interval's fields, as in "interval day", would cut the value too.
  return { ...opaque(name.replace(/^bit$/i, '"bit"').replace(/^interval .*/i, "interval"), "Value"), schema };
}

function opaque(sql: string, filter: FilterKind): ColumnType {
  return { sql, filter, codec: textCodec, accepts: isStorableText, unchecked: true, opaque: true };
}

/**
 * Only PostgreSQL knows an expression's type, and with a wrong one the second page would fail. So each
 * value is fetched with the name of its type, and `onMismatch` is called on the first page.
 */
export function checkedOnFetch(type: ColumnType, onMismatch: (actual: string) => never): ColumnType {
  const { codec } = type;
  const select = (column: string): string =>
    `pg_typeof(${column})::text || ':' || (${codec?.select(column) ?? column})::text`;
  const isBuiltIn = (one: ColumnType | undefined): boolean => TYPES.some(([, known]) => known === one);
  let matched: string | undefined;
  function read(fetched: string): string | number {
    const actual = fetched.slice(0, fetched.indexOf(":"));
    if (actual !== matched) {
      // Any other type may be spelled in ways that cannot be matched.
      const found = typeNamed(actual);
      if (found !== type && (isBuiltIn(found) || isBuiltIn(type))) onMismatch(actual);
      matched = actual;
    }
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
