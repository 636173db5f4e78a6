/** How a type is fetched when a setting of the session would change its plain text. */
export interface Codec {
  readonly select: (column: string) => string;
  /** From what `select` gives to what the driver would give under the default settings. */
  read(fetched: string): string | number;
}

/** JSON has ISO 8601 under any DateStyle, but takes longer to make. */
export const momentCodec: Codec = {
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
export const doubleCodec: Codec = {
  select: (column) => `encode(float8send(${column}::float8), 'hex')`,
  read: (fetched) => Buffer.from(fetched, "hex").readDoubleBE(),
};

export const realCodec: Codec = {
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
