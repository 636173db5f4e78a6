// Stores `file_orders` and their lines, and sums up what it stored.
import { GRAND_TOTAL } from "../money/arithmetic.js";
import type { CurrencyTotals, FileReport, Preview, SampleLine } from "../report.js";
import { compareOrders, lockChanged, warnOfSkipped } from "./compare.js";
import { identifyCustomers } from "./customers.js";
import { insertLines, insertOrders, numberLines } from "./insert.js";
import { countRows, refuseAny, type Job } from "./job.js";
import { dropKnown, makeKnown, refreshKnown } from "./stored-rows.js";
import { seeOrders } from "./token.js";
import { inUtc, unappliedChanges, updateOrders, type UpdatePreview } from "./update.js";

const SAMPLE_LINES = 5;

type Written = Omit<FileReport, "file" | "profile" | "format" | "columns" | "notes" | "warnings">;

export async function writeOrders(job: Job, onProgress: (done: number) => void): Promise<Written> {
  const { tx, options } = job;
  const { update = false, skipExisting = false, dryRun = false } = options;
  // Imports take turns from here on: two that stored the same keys in different orders would deadlock.
  await tx`select pg_advisory_xact_lock(hashtext('pagebound import'))`;
  await makeKnown(job);
  await refreshKnown(job, "products", "customers", "orders");
  const all = await countRows(tx, "table file_orders");
  if (update || skipExisting) await refreshKnown(job, "lines", "details");
  else
    await refuseTaken(job, 'exists (select from known_orders where number = given.number collate "default")');
  await identifyCustomers(job);

  // A dry run takes the orders' versions before it looks at them, and the update once no one else can change them.
  if (update && dryRun) await seeOrders(tx);
  const stored = update || skipExisting ? await compareOrders(job) : 0;
  const updatedOrders = update ? await lockChanged(job) : 0;
  if (options.token !== undefined && !dryRun) await refreshKnown(job, "orders").then(() => seeOrders(tx));
  const unapplied = update && (await unappliedChanges(job));
  if (skipExisting) await warnOfSkipped(job);
  if (stored > 0) {
    await tx`
      delete from file_orders given
      where number in (select number from matched_orders) and not exists (select from written_orders where number = given.number)`;
  }
  onProgress(0);

  const created = await insertOrders(job);
  await refreshKnown(job, "orders");
  // Another writer may have taken a number meanwhile.
  if (created.orders + stored < all && !skipExisting)
    await refuseTaken(job, "not exists (select from written_orders where number = given.number)");
  await numberLines(tx);
  let updates: UpdatePreview | undefined;
  if (updatedOrders > 0) {
    await refreshKnown(job, "lines", "details");
    updates = await updateOrders(job);
    await refreshKnown(job, "orders");
  }
  const totals = await totalsOf(job);
  const preview = dryRun && { updates: [], removedLines: 0, ...updates, ...(await previewOrders(job)) };
  if (!dryRun) await insertLines(tx, onProgress);
  await dropKnown(job);
  return {
    ...created,
    ...totals,
    ...(preview && { preview }),
    ...(unapplied && { unapplied }),
    updatedOrders,
    unchangedOrders: update ? stored - updatedOrders : 0,
    skippedOrders: skipExisting ? all - created.orders : 0,
  };
}

function refuseTaken(job: Job, isTaken: string): Promise<void> {
  return refuseAny<never>(job, `select * from file_orders given where ${isTaken}`, (order, { number }) => ({
    cause: `${order} is already stored.`,
    example: number,
    answers: ["skipExisting", "update"].map((option) => ({ option, value: "true" })),
    advice: "To import the others, pass --skip-existing. To bring it up to date, pass --update.",
  }));
}

/** Of the written orders. It sums the file's lines, which a dry run never stores. */
async function totalsOf({ tx }: Job): Promise<Pick<FileReport, "lines" | "totals">> {
  const summed = (name: string, term = name): string => `'${name}', trim_scale(sum(${term}))::text`;
  const rows = await tx.unsafe<{ lines: number; totals: CurrencyTotals }[]>(`
    select sum(lines)::float8 as lines, json_build_object('currency', currency,
           ${["total", "discount", "shipping", "tax"].map((name) => summed(name)).join(", ")}, ${summed("grandTotal", GRAND_TOTAL)}) as totals
    from (select order_id, count(*) as lines, sum(amount) as total
          from priced_lines given join written_orders using (number) group by order_id) written
    join (select order_id, currency, discount, shipping, tax, tax_included from known_orders) stored using (order_id)
    group by currency order by currency`);
  return { lines: rows.reduce((sum, { lines }) => sum + lines, 0), totals: rows.map(({ totals }) => totals) };
}

/** Of the written orders, once they are stored. */
async function previewOrders({ tx }: Job): Promise<Omit<Preview, keyof UpdatePreview>> {
  const [placed] = await tx.unsafe<{ first: string; last: string }[]>(`
    select ${inUtc("min(placed_at)")} as first, ${inUtc("max(placed_at)")} as last
    from written_orders join known_orders using (order_id) having count(*) > 0`);
  const sample = await tx.unsafe<SampleLine[]>(`
    select line.number, ${inUtc("stored.placed_at")} as "placedAt", coalesce(given.name, given.handle) as customer,
           stored.currency, sku, trim_scale(quantity)::text as quantity, trim_scale(unit_price)::text as "unitPrice",
           trim_scale(amount)::text as amount
    from (select order_id, number, file_line, sku, quantity, unit_price, amount
          from priced_lines priced join written_orders using (number) order by file_line limit ${SAMPLE_LINES}) line
    join file_orders given using (number) join known_orders stored using (order_id)
    order by line.file_line`);
  return { placed: placed ?? null, sample: [...sample] };
}
