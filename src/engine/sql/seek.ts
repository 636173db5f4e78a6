import type { Column } from "../definition/model.js";
import { reversed, type Ordering } from "../request/ordering.js";
import type { ListClauses } from "./list-clauses.js";
import { conditionFrom, rangesFrom, type Bound } from "./ranges.js";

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
