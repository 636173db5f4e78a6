// Runs the statements that take counting. Nothing is remembered between requests: a statement that reads marks or buckets
// is simply sent, and if it gives no answer for some parents, those are scanned.
import { entryOf, memoized } from "../definition/cache.js";
import type { ScanReport } from "../definition/definition.js";
import { namesOf } from "../definition/model.js";
import type { Reader } from "../drivers/reader.js";
import type { Key } from "../request/key.js";
import type { ListRequest } from "../request/list-request.js";
import type { BatchStatement } from "../sql/batching.js";
import type { Tuple } from "../sql/statement.js";
import { bucketsFor, isHiddenSql } from "./bucket-tally.js";
import { choiceFor, chooseMarks, type ChosenMarks, type Question } from "./marks/choose.js";
import { SPACING } from "./marks/layout.js";
import { indexSql } from "./marks/setup.js";
import { ask, exist, FAULTS, faultOf } from "./marks/status.js";
import { areMarks, countStatement, hasOwnCount, type CountedLists, type Kept } from "./statements.js";

/** One kind of counting, for some parents of a list. */
export interface Counting {
  readonly list: ListRequest;
  readonly parents: readonly Key[];
  readonly question: Question;
  readonly write: (lists: CountedLists) => BatchStatement;
  readonly signal?: AbortSignal;
}

/** An undefined table, column or function, or a missing privilege. */
const NOT_SET_UP: readonly unknown[] = ["42P01", "42703", "42883", "42501"];

/** The marks that each transaction has found to exist, or is looking for. */
const found = new WeakMap<Reader, Map<string, Promise<boolean>>>();

/** The questions for which each request has been told that no marks fit. */
const reported = memoized<ListRequest, Set<Question>>(() => new Set());

/** Buckets, where they serve, take less work than marks. */
export function keptFor(reader: Reader, list: ListRequest, question: Question): Kept | undefined {
  return bucketsFor(list, question) ?? chooseMarks(list, reader.dialect, question);
}

/** The rows for each parent: from what is kept where that serves, and else from a scan. */
export async function runTally(reader: Reader, counting: Counting): Promise<Tuple[][]> {
  const { list, parents, question, write, signal } = counting;
  const scan = (some: readonly Key[]): Promise<Tuple[][]> =>
    reader.runBatch(write({ dialect: reader.dialect, list, parents: some }), signal);
  const kept = keptFor(reader, list, question);
  if (!kept) return scan(parents);

  const answers = await tryKept(reader, counting, kept);
  let unanswered = parents.filter((_, index) => !answers[index]?.length);
  if (unanswered.length > 0 && question === "offset") {
    // An offset past the end has no rows either. But then the count has one.
    const keys = unanswered.map((key) => key.slice(0, list.parent.length));
    const count = (lists: CountedLists): BatchStatement => countStatement(lists, Infinity);
    const counts = await tryKept(reader, { ...counting, parents: keys, write: count }, kept);
    unanswered = unanswered.filter((_, index) => !counts[index]?.length);
  }
  if (unanswered.length === 0) return answers;

  // Finding the reason costs little beside the scan that follows.
  if (list.model.onScan)
    report(list, await (areMarks(kept) ? faultOfMarks(reader, kept) : faultOfBuckets(reader, list)));
  const scanned = await scan(unanswered);
  return parents.map((parent, index) => scanned[unanswered.indexOf(parent)] ?? answers[index] ?? []);
}

/** The rows for each parent. There are none where what is kept cannot be used. */
export async function tryKept(
  reader: Reader,
  { list, parents, write, signal }: Omit<Counting, "question">,
  kept: Kept,
): Promise<Tuple[][]> {
  if (mustAskFirst(reader, kept) && !(await areThere(reader, kept as ChosenMarks)))
    return parents.map(() => []);
  try {
    return await reader.runBatch(write({ dialect: reader.dialect, list, parents, kept }), signal);
  } catch (error) {
    found.delete(reader);
    const isNotSetUp = areMarks(kept) && NOT_SET_UP.includes((error as { code?: unknown }).code);
    if (reader.session.inTransaction || !isNotSetUp) throw error;
    return parents.map(() => []);
  }
}

/**
 * A statement that names marks which were never set up fails, and would end a transaction, so there we ask first. On
 * PGlite, or on one node-postgres client, a program can also begin a transaction without telling Drizzle.
 */
export function mustAskFirst(
  { session: { inTransaction, kind, client } }: Reader,
  kept: Kept | undefined,
): boolean {
  return areMarks(kept) && (inTransaction || (kind !== "PostgresJsSession" && !("totalCount" in client)));
}

/** Tells `onScan` if no marks fit what is asked. A count that stops early reads no more than marks would. */
export function reportMisfit(reader: Reader, list: ListRequest, question: Question, upTo = Infinity): void {
  const { model } = list;
  if (!model.onScan || model.marks.length === 0 || upTo <= 10 * SPACING || reported(list).has(question))
    return;
  reported(list).add(question);
  if (bucketsFor(list, question)) return;
  const choice = choiceFor(list, reader.dialect, question);
  if ("layout" in choice || (question === "count" && hasOwnCount(reader.dialect, list))) return;
  const first = question === "count" || question === "sums" ? undefined : list.ordering[0]?.column.name;
  const [sort = null] = [...model.sorts].find(([, columns]) => columns[0]?.name === first) ?? [];
  report(list, { sort, ...choice });
}

async function areThere(reader: Reader, marks: ChosenMarks): Promise<boolean> {
  const name = `${marks.layout.name} ${(marks.sort ?? marks.list).name} ${marks.sums.length}`;
  const known = entryOf(found, reader, () => new Map<string, Promise<boolean>>());
  let isThere = false;
  try {
    return (isThere = await entryOf(known, name, () => exist(reader, marks)));
  } finally {
    if (!isThere) known.delete(name);
  }
}

type Scan = Omit<ScanReport, "connection">;

async function faultOfMarks(
  reader: Reader,
  { layout, list, sort: wanted, sums }: ChosenMarks,
): Promise<Scan> {
  // A group's totals are kept as long as any one of its sorts is, so the least fault is the one to tell.
  let why: Pick<Scan, "reason" | "advice"> = { reason: "missing", advice: FAULTS.missing.advice };
  for (const sort of wanted ? [wanted] : list.sorts) {
    const fault = (await faultOf(reader, { layout, list, sort, sums })) ?? "recount";
    if (fault === "missing") continue;
    if (fault === "no index") {
      why = { reason: fault, advice: `Run ${indexSql(layout, list, sort)} and then repairMarks.` };
      continue;
    }
    why = { reason: FAULTS[fault].state as Scan["reason"], advice: FAULTS[fault].advice };
    break;
  }
  return { sort: wanted?.fields[0] ?? null, per: namesOf(list.per.map(({ column }) => column)), ...why };
}

async function faultOfBuckets(reader: Reader, { model, parent }: ListRequest): Promise<Scan> {
  const why = (await ask(reader, `select ${isHiddenSql(reader.dialect, model)}`))
    ? ({ reason: "row-level security", advice: "Buckets also count the rows that a policy hides." } as const)
    : ({ reason: "stale", advice: "The buckets may be wrong. Count them afresh." } as const);
  return { sort: null, per: namesOf(parent), ...why };
}

/** The request does not wait for the hook, nor fail with it. */
function report({ model, context }: ListRequest, scan: Scan): void {
  new Promise((resolve) => resolve(model.onScan?.({ connection: model.name, ...scan }, context))).catch(
    (error: unknown) =>
      process.emitWarning(`The onScan of connection ${model.name} failed: ${String(error)}`),
  );
}
