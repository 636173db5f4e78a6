import { GraphQLError } from "graphql";
import { RequestCache } from "./request-cache.js";

const MOST_PER_REQUEST = 50_000;
const budgets = new RequestCache<IntervalBudget>();

/** How many intervals a reply holds depends on the data, so no check of the document can bound them. */
export class IntervalBudget {
  #spent = 0;

  static of(context: object): IntervalBudget {
    return budgets.get(context, "", () => new IntervalBudget());
  }

  spend(intervals: number): void {
    this.#spent += intervals;
    if (this.#spent <= MOST_PER_REQUEST) return;
    throw new GraphQLError(
      `The request asks for more than ${MOST_PER_REQUEST} intervals in all. Use a larger size.`,
      {
        extensions: { code: "QUERY_TOO_COSTLY" },
      },
    );
  }
}
