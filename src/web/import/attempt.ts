// The state of the import page. It is kept outside React, so that an import goes on while another page is open.
import { makeVar } from "@apollo/client";
import type { FileReport, Outcome as Success } from "../../import/report.js";
import type { Values } from "../form/definition.js";
import { counted } from "../ui/format.js";
import { announce, announceFailure, guardLeaving } from "../ui/notices.js";
import { queryOf } from "./options.js";
import { sendFiles, type Outcome, type Progress } from "./send-files.js";

export type Stage =
  /** "verifying" is finding out what an import stored that was stopped or cut off. */
  | { readonly is: "checking" | "storing" | "verifying"; readonly progress?: Progress }
  | (Success & { readonly is: "checked" | "stored"; readonly remark?: string })
  /** "changed" is a file that the browser will not read again until it is chosen again. */
  | { readonly is: "failed" | "changed"; readonly problems: readonly string[] };

export interface Attempt {
  readonly files: readonly File[];
  readonly options: Values;
  readonly stage: Stage;
}

type Upload = Pick<Attempt, "files" | "options"> & { readonly token: string | undefined };

const VERIFY_TRIES = 6;
const UNREACHED = "The server could not be reached.";
const UNSURE =
  "A file is stored whole or not at all. Check it again to see which: stored orders are named as already stored.";

export const attemptVar = makeVar<Attempt | undefined>(undefined);
export const optionsVar = makeVar<Values>({});

let running = new AbortController();

export function stop(): void {
  running.abort();
}

/** Options belong to one file, so they are kept only for a new copy of it, or if they were set for no file yet. */
export function choose(files: readonly File[], token: string | undefined): void {
  const last = attemptVar();
  if (last && last.stage.is !== "stored" && namesOf(last.files) !== namesOf(files)) optionsVar({});
  void check({ files, options: optionsVar(), token });
}

export async function check(upload: Upload): Promise<void> {
  const sent = send(upload, "checking", queryOf(upload.options, true));
  const mine = running;
  const outcome = await sent;
  const stage = outcome ? stageOf(outcome, "checked") : await whyUnanswered(upload, mine.signal);
  if (mine === running) attemptVar({ ...upload, stage });
}

/** Stores the files that a dry run gave `checked` for. With its token, an update applies just what that showed. */
export async function store(upload: Upload, checked: Success): Promise<void> {
  const names = namesOf(upload.files);
  const storing = send(upload, "storing", queryOf({ ...upload.options, token: checked.token }, false));
  const outcome = await guardLeaving(storing, `The page was left while it imported ${names}. ${UNSURE}`);
  const stage = outcome && !isCutOff(outcome) ? stageOf(outcome, "stored") : await verify(upload, checked);
  attemptVar({ ...upload, stage });
  if (stage.is === "stored") optionsVar({});

  if (location.pathname === "/import") return;
  if (stage.is === "stored") announce(`Imported ${names}: ${sizeOf(stage.reports)}.`);
  else announceFailure(`The import of ${names} did not finish. The Import page says why.`);
}

/** Imports take turns, so a dry run waits for the one that was cut off, and then sees what it left. */
async function verify(upload: Upload, checked: Success): Promise<Stage> {
  const cause = running.signal.aborted ? "Stopped" : "The import was cut off";
  const stored = upload.options.stored === "update" ? "update" : "skipExisting";
  const ask = (): Promise<Outcome | undefined> =>
    send(upload, "verifying", queryOf({ ...upload.options, stored }, true));
  let outcome = await ask();
  // The server may have no room for another upload until the first has ended.
  for (let tries = 1; tries < VERIFY_TRIES && (!outcome || isCutOff(outcome)); tries++) {
    await new Promise((resolve) => setTimeout(resolve, tries * 1000));
    outcome = await ask();
  }
  if (!outcome || "problems" in outcome) {
    const why = await whyUnanswered(upload, running.signal);
    return {
      is: why.is,
      problems: [`${cause}, and the file may have been stored. ${UNSURE}`, ...why.problems],
    };
  }
  const kind = sum(checked.reports, "orders") > 0 ? "orders" : "updatedOrders";
  return sum(outcome.reports, kind) === 0
    ? { ...checked, is: "stored", remark: `${cause}, but it had already been stored.` }
    : { ...checked, is: "checked", remark: `${cause}, and nothing was stored.` };
}

/** Undefined if no outcome came. It takes the place of any upload that is running. */
function send(
  upload: Upload,
  is: "checking" | "storing" | "verifying",
  options: URLSearchParams,
): Promise<Outcome | undefined> {
  running.abort();
  const { signal } = (running = new AbortController());
  const onProgress = (progress?: Progress): unknown =>
    signal.aborted || attemptVar({ ...upload, stage: { is, progress } });
  onProgress();
  return sendFiles({ ...upload, options, signal, onProgress }).catch(() => undefined);
}

function isCutOff(outcome: Outcome): boolean {
  return "code" in outcome && outcome.code === "UNAVAILABLE";
}

function stageOf(outcome: Outcome, is: "checked" | "stored"): Stage {
  return "reports" in outcome ? { is, ...outcome } : { is: "failed", ...outcome };
}

async function whyUnanswered(
  { files }: Upload,
  signal: AbortSignal,
): Promise<Extract<Stage, { problems: unknown }>> {
  if (signal.aborted) return { is: "failed", problems: ["The check was stopped."] };
  try {
    await Promise.all(files.map((file) => file.slice(0, 1).arrayBuffer()));
    return { is: "failed", problems: [UNREACHED] };
  } catch {
    return { is: "changed", problems: ["The file has changed. Choose it again; its options are kept."] };
  }
}

function namesOf(files: readonly File[]): string {
  return files.map(({ name }) => name).join(", ");
}

export function sum(reports: readonly FileReport[], key: "lines" | "orders" | "updatedOrders"): number {
  return reports.reduce((total, report) => total + report[key], 0);
}

export function sizeOf(reports: readonly FileReport[]): string {
  const orders = sum(reports, "orders") + sum(reports, "updatedOrders");
  return `${counted(sum(reports, "lines"), "line")} in ${counted(orders, "order")}`;
}
