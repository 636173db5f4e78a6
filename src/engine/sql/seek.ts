import { operatorOf } from "../definition/column-type.js";
import type { Column } from "../definition/model.js";
import { reversed, type Ordering, type Term } from "../request/ordering.js";
import type { Bound, ListClauses } from "./list-clauses.js";

export interface Seek {
  readonly ordering: Ordering;
  /** With `to`, these must include the ordering's. */
  readonly columns: readonly Column[];
  readonly from?: Bound;
  /** Given as the start of the way back. */
  readonly to?: Bound;
  readonly offset?: string;
  readonly limit: string;
}

/** Selects rows in order by walking an index from a bound, and reads no further than it must. */
export function seek(clauses: ListClauses, { ordering, columns, from, to, offset, limit }: Seek): string {
  const { name, writer } = clauses;
  const stop = to ? [conditionFrom(reversed(ordering), to, name)] : [];
  // An index scan ends at a bound on one column. Any other is checked outside, after the LIMIT has ended it.
  const [inside, outside] = ordering.length === 1 ? [stop, []] : [[], stop];
  const reach = offset ? `${offset} + ${limit}` : limit;

  const branches = rangesFrom(ordering, from, name).map(({ conditions, orderBy }) => {
    const branch = `select ${writer.names(columns)} ${clauses.fromSorted(...conditions, ...inside)} order by ${orderBy} limit ${reach}`;
    // A hidden LIMIT is taken for a tenth of the rows, and two for a hundredth. Only then does walking the
    // index always look cheaper than sorting the parent's rows, which may be a million and not the average.
    return writer.planning === "blind" ? `select * from (${branch}) branch limit ${reach}` : branch;
  });

  const [only] = branches;
  if (only && branches.length === 1 && !offset && outside.length === 0) return only;
  // Branches that have a LIMIT run one after another, and a later one only if the earlier left room.
  const union = branches.map((branch) => `(${branch})`).join(" union all ");
  return `select * from (${union}) ranges where ${outside[0] ?? "true"} offset ${offset ?? 0} limit ${limit}`;
}

/** A stretch of an index that one seek can find. */
export interface Range {
  readonly conditions: readonly string[];
  readonly orderBy: string;
}

type Namer = (column: Column) => string;

/**
 * The rows from a bound onward, as consecutive ranges. PostgreSQL cannot seek to a condition with an
 * OR in it, such as `a > x OR a IS NULL`, but it can to each side.
 */
export function rangesFrom(ordering: Ordering, bound: Bound | undefined, name: Namer): Range[] {
  // In the leading terms a range holds only nulls or none, so it asks for nulls where a plain index has them.
  const range = (conditions: string[], leading: number): Range => ({
    conditions,
    orderBy: ordering.map((term, index) => orderTerm(term, name, index < leading)).join(", "),
  });

  if (!bound) {
    const [first] = ordering;
    // Without its nulls an outer join is an inner one, which can start from the other table's index.
    const apart = first?.column.nullable && (first.column.joined || first.nullsFirst !== first.descending);
    if (!first || !apart) return [range([], 0)];
    const tests = first.nullsFirst ? ["is null", "is not null"] : ["is not null", "is null"];
    return tests.map((test) => range([`${name(first.column)} ${test}`], 1));
  }

  const steps = ordering.map((term, index) => ({
    term,
    name: name(term.column),
    value: bound.expressions[index],
  }));
  const ranges: Range[] = [];
  let end = steps.length;
  // The nearest rows tie with the bound in all but the last term; the farthest differ in the first.
  for (const [start, { term, name, value }] of [...steps.entries()].reverse()) {
    const previous = steps[start - 1];
    if (previous?.value && !term.column.nullable && haveOneOperator(previous.term, term)) continue;

    const ties = steps
      .slice(0, start)
      .map(
        (step) =>
          `${step.name} ${step.value ? `${operatorOf(step.term.column.type, "=")} ${step.value}` : "is null"}`,
      );
    const add = (condition: string): number => ranges.push(range([...ties, condition], start + 1));
    if (value) {
      const run = steps.slice(start, end);
      const sign = (term.descending ? "<" : ">") + (bound.inclusive && end === steps.length ? "=" : "");
      const operator = operatorOf(term.column.type, sign);
      add(
        `(${run.map((step) => step.name).join(", ")}) ${operator} (${run.map((step) => step.value).join(", ")})`,
      );
      if (term.column.nullable && !term.nullsFirst) add(`${name} is null`);
    } else if (term.nullsFirst) {
      add(`${name} is not null`);
    }
    end = start;
  }
  return ranges;
}

/** The same rows as one condition, for where no seek is wanted. */
export function conditionFrom(ordering: Ordering, bound: Bound, name: Namer): string {
  const ranges = rangesFrom(ordering, bound, name);
  return `(${ranges.map(({ conditions }) => conditions.join(" and ")).join(" or ")})`;
}

/** Then one comparison of rows serves both. */
function haveOneOperator(a: Term, b: Term): boolean {
  return a.descending === b.descending && a.column.type.schema === b.column.type.schema;
}

function orderTerm({ column, descending, nullsFirst }: Term, name: Namer, anyNulls: boolean): string {
  const nulls = anyNulls || nullsFirst === descending ? "" : nullsFirst ? " nulls first" : " nulls last";
  // A domain's own operators may be off the search path. Rows must be ordered by those that its cursors will get.
  if (column.type.opaque)
    return `${name(column)} using ${operatorOf(column.type, descending ? ">" : "<")}${nulls}`;
  return name(column) + (descending ? " desc" : "") + nulls;
}
