import { useNavigate, useSearchParams, type NavigateOptions } from "react-router";
import type { FieldDefinition, Values } from "../form/definition.js";
import { DECIMAL } from "../form/numbers.js";
import { SEARCH, type ListDefinition, type Sort } from "./definition.js";

const MAX_PAGE_SIZE = 1000;
const MAX_INT = 2 ** 31 - 1;

/** What the URL asks of a list. The URL is the only place where this is kept. */
export interface View<Field> {
  readonly sort: Sort<Field>;
  readonly filters: Values;
  /** The filters whose values no control could have given, as in an edited URL. */
  readonly ignored: readonly FieldDefinition[];
  readonly pageSize: number;
  /** A chart adds up every row that matches, so its figures do not load until this names one. */
  readonly chart: string | undefined;
  /** The index of the top row in sight, from 0. */
  readonly top: number;
  /** The query string after some changes, at the start of the list or with the given row on top. */
  readonly searchWith: (changes: Values, top?: number) => string;
  /** Goes there. */
  readonly go: (changes: Values, top?: number, options?: NavigateOptions) => void;
}

export function useView<Row, Field extends string>(list: ListDefinition<Row, Field>): View<Field> {
  const [params] = useSearchParams();
  const navigate = useNavigate();
  const given = [SEARCH, ...list.filters]
    .map((filter) => ({ ...filter, value: params.get(filter.name) ?? "" }))
    .filter(({ value }) => value !== "");
  const pageSize = whole(params.get("size"), MAX_PAGE_SIZE) ?? list.pageSize;
  const page = whole(params.get("page"), MAX_INT) ?? 1;
  const row = whole(params.get("row"), MAX_INT);

  function searchWith(changes: Values, top = 0): string {
    const place = placeOf(top, Number(changes.size ?? pageSize));
    const entries = Object.entries({ ...Object.fromEntries(params), ...changes, ...place });
    return `?${new URLSearchParams(entries.flatMap(([name, value]) => (value ? [[name, value]] : [])))}`;
  }

  return {
    sort: sortOf(list, params),
    filters: Object.fromEntries(given.filter(isValid).map(({ name, value }) => [name, value])),
    ignored: given.filter((filter) => !isValid(filter)),
    pageSize,
    top: row ? row - 1 : Math.min((page - 1) * pageSize, MAX_INT),
    chart: params.get("chart") || undefined,
    searchWith,
    go: (changes, top, options) => void navigate({ search: searchWith(changes, top) }, options),
  };
}

/** A sort field as the URL spells it. */
export function sortName(field: string): string {
  return field.toLowerCase();
}

function sortOf<Row, Field extends string>(
  list: ListDefinition<Row, Field>,
  params: URLSearchParams,
): Sort<Field> {
  const column = list.columns.find(({ sort }) => sort && sortName(sort) === params.get("sort"));
  if (!column?.sort) return list.sort;
  const direction = params.get("direction") === "desc" ? "DESC" : "ASC";
  return { field: column.sort, direction, nulls: column.isOptional ? "LAST" : undefined };
}

/** A page's number where a page starts, and elsewhere the row's. */
function placeOf(top: number, pageSize: number): Values {
  const startsPage = top % pageSize === 0;
  return {
    page: startsPage && top > 0 ? String(top / pageSize + 1) : undefined,
    row: startsPage ? undefined : String(top + 1),
  };
}

function whole(text: string | null, most: number): number | undefined {
  return text && /^0*[1-9]\d*$/.test(text) ? Math.min(Number(text), most) : undefined;
}

function isValid({ input, value }: FieldDefinition & { value: string }): boolean {
  if (typeof input === "object") return Object.hasOwn(input, value);
  // Date rolls 31 February over into March, and PostgreSQL has no year 0.
  if (input === "date")
    return /^(?!0000)\d{4}-/.test(value) && new Date(value).toJSON()?.slice(0, 10) === value;
  return input === "decimal" ? DECIMAL.test(value) : !value.includes("\0");
}
