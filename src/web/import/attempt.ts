// The state of the import page. It is kept outside React, so that an import goes on while another page is open.
import type { Failure } from "../../import/refusal.js";
import type { FileReport, Outcome as Success } from "../../import/report.js";
import { personalVar } from "../api/session.js";
import { counted } from "../ui/format.js";
import { announce, announceFailure, guardLeaving } from "../ui/notices.js";
import { queryOf, valuesOf, type Options } from "./options.js";
import { sendFiles, type Outcome, type Progress } from "./send-files.js";

export type Stage =
  /** "verifying" is finding out what an import stored that was stopped or cut off. */
  | { readonly is: "checking" | "storing" | "verifying"; readonly progress?: Progress }
  | (Success & { readonly is: "checked" | "stored"; readonly remark?: string })
  /** "changed" is a file that the browser will not read again until it is chosen again. */
  | (Failure & { readonly is: "failed" | "changed" });

interface Attempt {
  readonly files: readonly File[];
  readonly options: Options;
  /** The options of the last file, which had the same name. They are offered, and not applied. */
  readonly earlier?: Options;
  readonly stage: Stage;
}

type Upload = Omit<Attempt, "stage">;

const DRY_RUN = { dryRun: "true" };
const VERIFY_TRIES = 6;
const UNREACHED = "The server could not be reached.";
const UNSURE =
  "A file is stored whole or not at all. Check it again to see which: stored orders are named as already stored.";

const CHANGED = {
  is: "changed",
  problems: ["The file has changed, so nothing was stored. Choose it again; its options are kept."],
} as const;

export const attemptVar = personalVar<Attempt | undefined>(undefined);
export const optionsVar = personalVar<Options>([]);

let running = new AbortController();

export function stop(): void {
  running.abort();
}

/** Options belong to one file. They stay only if they were set for no file yet, or the page asked for this one again. */
export function choose(files: readonly File[]): void {
  const { files: before = [], stage } = attemptVar() ?? {};
  const options = optionsVar();
  const isNamesake = namesOf(before) === namesOf(files);
  if (!stage || stage.is === "stored" || (stage.is === "changed" && isNamesake))
    return void check({ files, options });
  void check({ files, options: optionsVar([]), earlier: isNamesake && options[0] ? options : undefined });
}

export async function check(upload: Upload): Promise<void> {
  const sent = send(upload, "checking", queryOf(upload.options, DRY_RUN));
  const mine = running;
  const outcome = await sent;
  const stage = outcome ? stageOf(outcome, "checked") : await whyUnanswered(upload, mine.signal);
  if (mine === running) attemptVar({ ...upload, stage });
}

/** Stores the files that a dry run gave `checked` for. With its token, an update applies just what that showed. */
export async function store(upload: Upload, checked: Success): Promise<void> {
  const names = namesOf(upload.files);
  attemptVar({ ...upload, stage: { is: "storing" } });
  if (await haveChanged(upload.files)) return void attemptVar({ ...upload, stage: CHANGED });
  const storing = send(
    upload,
    "storing",
    queryOf(upload.options, checked.token ? { token: checked.token } : {}),
  );
  const outcome = await guardLeaving(storing, `The page was left while it imported ${names}. ${UNSURE}`);
  const stage = outcome && !isCutOff(outcome) ? stageOf(outcome, "stored") : await verify(upload, checked);
  attemptVar({ ...upload, stage });
  if (stage.is === "stored") optionsVar([]);

  if (location.pathname === "/import") return;
  if (stage.is === "stored") announce(`Imported ${names}: ${sizeOf(stage.reports)}.`);
  else announceFailure(`The import of ${names} did not finish. The Import page says why.`);
}

/** Imports take turns, so a dry run waits for the one that was cut off, and then sees what it left. */
async function verify(upload: Upload, checked: Success): Promise<Stage> {
  const cause = running.signal.aborted ? "Stopped" : "The import was cut off";
  const options = [...upload.options];
  if (valuesOf(options, "stored").length === 0) options.push({ option: "stored", value: "skipExisting" });
  const ask = (): Promise<Outcome | undefined> => send(upload, "verifying", queryOf(options, DRY_RUN));
  let outcome = await ask();
  // The server may have no room for another upload until the first has ended.
  for (let tries = 1; tries < VERIFY_TRIES && (!outcome || isCutOff(outcome)); tries++) {
    await new Promise((resolve) => setTimeout(resolve, tries * 1000));
    outcome = await ask();
  }
  if (!outcome || "problems" in outcome) {
    return {
      is: (await haveChanged(upload.files)) ? "changed" : "failed",
      problems: [`${cause}, and the file may have been stored. ${UNSURE}`],
    };
  }
  const kind = checked.reports.some(({ orders }) => orders > 0) ? "orders" : "updatedOrders";
  return outcome.reports.every((report) => report[kind] === 0)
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

async function whyUnanswered({ files }: Upload, signal: AbortSignal): Promise<Stage> {
  if (signal.aborted) return { is: "failed", problems: ["The check was stopped."] };
  return (await haveChanged(files)) ? CHANGED : { is: "failed", problems: [UNREACHED] };
}

/** The browser will not read a file that has changed on disk since it was chosen. */
async function haveChanged(files: readonly File[]): Promise<boolean> {
  const readings = await Promise.allSettled(files.map((file) => file.slice(0, 1).arrayBuffer()));
  return readings.some(({ status }) => status === "rejected");
}

function namesOf(files: readonly File[]): string {
  return files.map(({ name }) => name).join(", ");
}

export function sum(reports: readonly FileReport[], of: (report: FileReport) => number | undefined): number {
  return reports.reduce((total, report) => total + (of(report) ?? 0), 0);
}

export function sizeOf(reports: readonly FileReport[]): string {
  const orders = sum(reports, ({ orders, updatedOrders }) => orders + updatedOrders);
  const lines = sum(reports, ({ lines }) => lines);
  return `${counted(lines, "line")} in ${counted(orders, "order")}`;
}
