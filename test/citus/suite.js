/** Run in `npm run test:slow` too, on a plain PostgreSQL that has the tables, triggers and statement forms of a distributed one. */
export const ON_FORMS = [
  "citus/same-replies",
  "engine/random-walks",
  "orders/tallies",
  "search/kept-sums",
  "changes/exact-copy",
  "citus/numbers",
];

/** The other tests are of things that do not depend on the database's kind, or of what only one PostgreSQL has. */
export const ON_CITUS = [
  ...ON_FORMS,
  "citus/{constants,distribute,one-shard,workers}",
  "engine/{cursors-and-order,page-numbers,relay-algorithm}",
  "{changes,customers,api,products}/*",
  "search/{across-orders,search,totals}",
  "orders/{filters,money,order-line-mutations,order-mutations,versions}",
  "live/{access,results}",
  "server/scope",
  "export/{export,export-lists}",
  "import/{import,order-files,round-trip,update}",
];

/** How the names of tests in those files start, by the reason for which they cannot run on Citus. */
export const LEFT_OUT = {
  "A distributed store refuses TRUNCATE": [
    "raises the version with truncate",
    "follows truncate",
    "takes another's order out of the feed",
    "works on all the store's tables at once",
    "never leaves a total without its lines",
  ],
  "Citus refuses this plain SQL": [
    "follows MERGE",
    "follows update orders set order_id",
    "follows a writer who has grants on the orders alone",
  ],
  "Citus does not pass on the name of a constraint": ["is refused to plain SQL as"],
  "Their set-up needs triggers of its own, or ours switched off for a session": [
    "gives the first reply after a SIGKILL between commit and reply",
    "says that the changes may be stored when the answer to the commit is lost",
    "a reader goes on where they were, and meets what the backup had yet to number",
    "finds and mends sums and wordings",
  ],
  "Shards keep no wordings": [
    "lets two writers give one product the same new wording",
    "fails a writer whose old snapshot trusts a wording",
  ],
  "They measure what only one PostgreSQL promises": ["polls with one statement"],
  "They wait for a lock to show on the coordinator": [
    "sees a line that commits while the deletion waits",
    "runs again the operation that loses a deadlock",
  ],
};
