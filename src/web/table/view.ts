import { useSearchParams } from "react-router";
import type { FilterField, Sort, TableDefinition } from "./definition.js";

const MAX_PAGE_SIZE = 1000;
const MAX_INT = 2 ** 31 - 1;

export const PATTERNS = { text: /^[^\0]+$/, date: /^\d{4}-\d\d-\d\d$/, decimal: /^-?\d+(\.\d+)?$/ };

export type FilterValues = Readonly<Record<string, string | undefined>>;

/** What the URL asks of a table. The URL is the only place where this is kept. */
export interface View<Field> {
  readonly paging: { readonly first: number; readonly page: number; readonly orderBy: [Sort<Field>] };
  readonly filters: FilterValues;
  /** The query string after some changes. It is for page 1 unless they name a page. */
  readonly searchWith: (changes: FilterValues) => string;
}

/** A value that no control could have given, as in an edited URL, counts as absent. */
export function useView<Row, Field extends string>(table: TableDefinition<Row, Field>): View<Field> {
  const [params] = useSearchParams();
  const field = table.columns.find(({ sort }) => sort?.toLowerCase() === params.get("sort"))?.sort;
  const direction = params.get("direction") === "desc" ? "DESC" : "ASC";
  return {
    paging: {
      first: whole(params.get("size"), MAX_PAGE_SIZE) ?? table.pageSize,
      page: whole(params.get("page"), MAX_INT) ?? 1,
      orderBy: [field ? { field, direction } : table.sort],
    },
    filters: Object.fromEntries(
      table.filters.flatMap((filter) => {
        const value = params.get(filter.name) ?? "";
        return accepts(filter, value) ? [[filter.name, value]] : [];
      }),
    ),
    searchWith(changes) {
      const entries = Object.entries({ ...Object.fromEntries(params), page: undefined, ...changes });
      const kept = entries.flatMap(([name, value]) => (value ? [[name, value]] : []));
      return `?${new URLSearchParams(kept)}`;
    },
  };
}

export function searchForPage(view: View<unknown>, page: number): string {
  return view.searchWith(page > 1 ? { page: String(page) } : {});
}

function whole(text: string | null, most: number): number | undefined {
  return text && /^0*[1-9]\d*$/.test(text) ? Math.min(Number(text), most) : undefined;
}

function accepts({ input }: FilterField, value: string): boolean {
  return typeof input === "string" ? PATTERNS[input].test(value) : Object.hasOwn(input, value);
}
