interface Equality<Value> {
  eq?: Value | null;
  in?: readonly Value[] | null;
  isNull?: boolean | null;
}

interface Ordered<Value> extends Equality<Value> {
  gt?: Value | null;
  gte?: Value | null;
  lt?: Value | null;
  lte?: Value | null;
}

export interface StringFilter extends Equality<string> {
  contains?: string | null;
  startsWith?: string | null;
}

interface TagsFilter {
  includesAll?: readonly string[] | null;
  excludes?: readonly string[] | null;
}

type Numbers = Ordered<string | number | bigint>;
type Moments = Ordered<string | Date>;
type Custom = StringFilter | Ordered<string | number | bigint | Date>;

/** The value of the filter that a column gets by its type. Drizzle 0.45 and 1.0 describe types differently. */
export type ColumnFilterValue<Column> = Column extends {
  readonly _: { columnType: infer Type; data: infer Data };
}
  ? ByColumnType<Type, Data>
  : Column extends { readonly _: { dataType: infer Type; data: infer Data } }
    ? ByDataType<Type, Data>
    : never;

// prettier-ignore
type ByColumnType<Type, Data> =
  Type extends "PgArray" ? TagsFilter
  : Type extends "PgText" | "PgVarchar" | "PgChar" ? StringFilter
  : Type extends "PgUUID" ? Equality<string>
  : Type extends `PgEnum${string}` ? Equality<Data>
  : Type extends `PgTimestamp${string}` | `PgDate${string}` ? Moments
  : Type extends "PgBoolean" ? boolean
  : Type extends "PgCustomColumn" ? Custom
  : Numbers;

// prettier-ignore
type ByDataType<Type, Data> =
  [Data] extends [readonly unknown[]] ? TagsFilter
  : Type extends "string" ? StringFilter
  : Type extends "string uuid" ? Equality<string>
  : Type extends "string enum" ? Equality<Data>
  : Type extends "object date" | "string date" | "string timestamp" ? Moments
  : Type extends "boolean" ? boolean
  : Type extends "custom" ? Custom
  : Numbers;
