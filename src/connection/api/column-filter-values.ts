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

interface ByColumnType {
  PgText: StringFilter;
  PgVarchar: StringFilter;
  PgChar: StringFilter;
  PgUUID: Equality<string>;
  PgArray: TagsFilter;
  PgBoolean: boolean;
  PgCustomColumn: StringFilter | Ordered<string | number | bigint | Date>;
}

/** The value of the filter that a column gets by its type. */
export type ColumnFilterValue<Column> = Column extends {
  readonly _: { columnType: infer Type; data: infer Data };
}
  ? Type extends keyof ByColumnType
    ? ByColumnType[Type]
    : Type extends `PgEnum${string}`
      ? Equality<Data>
      : Type extends `PgTimestamp${string}` | `PgDate${string}`
        ? Ordered<string | Date>
        : Ordered<string | number | bigint>
  : never;
