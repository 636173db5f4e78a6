// Runs the statements that take counting. Nothing is remembered between requests: a statement that reads marks is simply
// sent, and if it gives no answer for some parents, those are scanned.
import type { ScanReport } from "../definition/definition.js";
import type { Reader } from "../drivers/reader.js";
import type { Key } from "../request/key.js";
import type { ListRequest } from "../request/list-request.js";
import type { BatchStatement } from "../sql/batching.js";
import type { Tuple } from "../sql/statement.js";
import { stateOf } from "./marks/check.js";
import { chooseMarks, type ChosenMarks, type Question } from "./marks/choose-marks.js";
import { ask, existsSql, isHiddenSql } from "./marks/state.js";
import { countStatement, type CountedLists } from "./statements.js";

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

/** The marks that each transaction has found to exist. */
const found = new WeakMap<Reader, Set<string>>();

/** The rows for each parent: from marks where they serve, and else from a scan. */
export async function runTally(reader: Reader, counting: Counting): Promise<Tuple[][]> {
  const { list, parents, question, write, signal } = counting;
  const scan = (some: readonly Key[]): Promise<Tuple[][]> =>
    reader.runBatch(write({ dialect: reader.dialect, list, parents: some }), signal);
  const marks = chooseMarks(list, reader.dialect, question);
  if (!marks) return scan(parents);

  const answers = await tryMarks(reader, counting, marks);
  let unanswered = parents.filter((_, index) => !answers[index]?.length);
  if (unanswered.length > 0 && question === "places") {
    // An offset past the end has no rows either. But then the marks can tell the count.
    const keys = unanswered.map((key) => key.slice(0, list.parent.length));
    const count = (lists: CountedLists): BatchStatement => countStatement(lists, Infinity);
    const counts = await tryMarks(reader, { ...counting, parents: keys, write: count }, marks);
    unanswered = unanswered.filter((_, index) => !counts[index]?.length);
  }
  if (unanswered.length === 0) return answers;

  await reportScan(reader, list, marks);
  const scanned = await scan(unanswered);
  return parents.map((parent, index) => scanned[unanswered.indexOf(parent)] ?? answers[index] ?? []);
}

/** The rows for each parent. There are none where marks cannot be used. */
export async function tryMarks(
  reader: Reader,
  { list, parents, write, signal }: Omit<Counting, "question">,
  marks: ChosenMarks,
): Promise<Tuple[][]> {
  if (mayBeInTransaction(reader) && !(await exist(reader, marks))) return parents.map(() => []);
  try {
    return await reader.runBatch(write({ dialect: reader.dialect, list, parents, marks }), signal);
  } catch (error) {
    found.delete(reader);
    if (reader.session.inTransaction || !NOT_SET_UP.includes((error as { code?: unknown }).code)) throw error;
    return parents.map(() => []);
  }
}

/**
 * A statement that names marks which were never set up fails, and would end a transaction, so there we ask first. On
 * PGlite, or on one node-postgres client, a program can also begin a transaction without telling Drizzle.
 */
export function mayBeInTransaction({ session: { inTransaction, kind, client } }: Reader): boolean {
  return inTransaction || (kind !== "PostgresJsSession" && !("totalCount" in client));
}

async function exist(reader: Reader, { layout, list, sort }: ChosenMarks): Promise<boolean> {
  const kept = sort ?? list;
  const known = found.get(reader) ?? new Set();
  if (!known.has(kept.name) && !(await ask(reader, existsSql(layout, kept)))) return false;
  found.set(reader, known.add(kept.name));
  return true;
}

/** Finding the reason costs little beside the scan that follows. */
async function reportScan(
  reader: Reader,
  { model, context }: ListRequest,
  marks: ChosenMarks,
): Promise<void> {
  if (!model.onScan) return;
  const report = {
    connection: model.name,
    sort: marks.sort?.fields[0] ?? null,
    per: marks.list.per.map(({ column }) => column.name),
    reason: await reasonFor(reader, marks),
  };
  // The request does not wait for the hook, nor fail with it.
  new Promise((resolve) => resolve(model.onScan?.(report, context))).catch((error: unknown) =>
    process.emitWarning(`The onScan of connection ${model.name} failed: ${String(error)}`),
  );
}

async function reasonFor(reader: Reader, { layout, list, sort }: ChosenMarks): Promise<ScanReport["reason"]> {
  // A group's size is kept as long as any one of its sorts is.
  let reason: ScanReport["reason"] = "missing";
  for (const one of sort ? [sort] : list.sorts) {
    const state = await stateOf(reader, layout, list, one);
    if (state === "active")
      return (await ask(reader, isHiddenSql(layout, list))) ? "row-level security" : "stale";
    if (state === "no index") reason = state;
  }
  return reason;
}
