import type { Reader } from "../driver/reader.js";
import type { BatchStatement } from "../sql/batching.js";
import { usableRuns } from "./marks/catalog.js";
import { chooseMarks, type ChosenMarks, type Question } from "./marks/choose-marks.js";
import type { Layout } from "./marks/layout.js";
import type { Tuple } from "../sql/statement.js";
import type { Lists } from "../sql/statements.js";
import type { CountedLists } from "./statements.js";

/** An undefined table, column or operator, or a missing privilege. */
const GONE_OR_CHANGED: readonly unknown[] = ["42P01", "42703", "42883", "42501"];

/** For each database, the runs that were last found usable. */
const known = new WeakMap<object, Map<Layout, readonly unknown[]>>();

/** Runs a statement that takes counting, with marks if there are some for it. */
export async function runTally(
  reader: Reader,
  lists: Lists,
  question: Question,
  write: (lists: CountedLists) => BatchStatement,
  signal?: AbortSignal,
): Promise<Tuple[][]> {
  const marks = chooseMarks(lists.list, reader.dialect, question);
  if (marks && (await areUsable(reader, marks, signal))) {
    try {
      return await reader.runBatch(write({ ...lists, marks }), signal);
    } catch (error) {
      if (reader.session.inTransaction || !GONE_OR_CHANGED.includes((error as { code?: unknown }).code))
        throw error;
      knownTo(reader).delete(marks.layout);
    }
  }
  return reader.runBatch(write(lists), signal);
}

/** The same lists, with the marks that `runTally` would use. Undefined if it would have to ask first. */
export function withKnownMarks(reader: Reader, lists: Lists, question: Question): CountedLists | undefined {
  const marks = chooseMarks(lists.list, reader.dialect, question);
  return !marks || areKnown(reader, marks) ? { ...lists, marks } : undefined;
}

function areKnown(reader: Reader, { layout, runs }: ChosenMarks): boolean {
  return runs.every(({ id }) => knownTo(reader).get(layout)?.includes(id));
}

/**
 * This only spares a statement that would fail or be slow: the statement itself checks that the marks are
 * good. A "no" is never remembered, as asking again costs little beside the scan that follows it.
 */
async function areUsable(reader: Reader, marks: ChosenMarks, signal?: AbortSignal): Promise<boolean> {
  if (areKnown(reader, marks)) return true;
  const { layout } = marks;
  const tuples = await reader.run({ text: usableRuns(layout), parameters: [], reusable: true }, signal);
  knownTo(reader).set(
    layout,
    tuples.map(([id]) => Number(id)),
  );
  return areKnown(reader, marks);
}

/** A transaction asks for itself: it may have another role, and a statement that failed would end it. */
function knownTo(reader: Reader): Map<Layout, readonly unknown[]> {
  const owner = reader.session.inTransaction ? reader : reader.session.dialect;
  const found = known.get(owner) ?? new Map<Layout, readonly unknown[]>();
  known.set(owner, found);
  return found;
}
