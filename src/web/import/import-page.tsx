import { useReactiveVar } from "@apollo/client/react";
import { useEffect, useEffectEvent, useRef, type ReactNode, type Ref } from "react";
import { Link } from "react-router";
import type { FileReport } from "../../import/report.js";
import { useIsStaff } from "../api/session.js";
import { counted } from "../ui/format.js";
import { Heading } from "../ui/text.js";
import { Columns, OptionFields, Refusal } from "./answers.js";
import { attemptVar, check, choose, optionsVar, sizeOf, stop, store, sum, type Stage } from "./attempt.js";
import { Report } from "./report.js";
import { MAX_BYTES, size } from "./send-files.js";

export function ImportPage(): ReactNode {
  const isStaff = useIsStaff();
  return (
    <>
      <Heading title="Import" />
      {isStaff && <Import />}
      {isStaff === false && (
        <p className="card state" role="status">
          Only staff may import orders.
        </p>
      )}
    </>
  );
}

function Import(): ReactNode {
  const chooser = useRef<HTMLInputElement>(null);
  const attempt = useReactiveVar(attemptVar);
  const options = useReactiveVar(optionsVar);
  const { files = [], earlier, stage } = attempt ?? {};
  const reports = stage && "reports" in stage ? stage.reports : [];
  const isCommitted = stage?.is === "storing" || stage?.is === "verifying";
  const isIdle = !isCommitted && stage?.is !== "checking" && stage?.is !== "stored";
  // Only what a dry run has shown, with these very options, can be stored.
  const isOutdated = stage?.is === "checked" && attempt?.options !== options;
  const checked = stage?.is === "checked" && !isOutdated && storesAny(reports) ? stage : undefined;
  const deleted = deletedBy(reports);
  const importing = deleted > 0 ? `Import and delete ${counted(deleted, "line")}` : "Import";

  function proceed(): void {
    if (stage?.is === "changed") chooser.current?.click();
    else if (checked) void store({ files, options }, checked);
    else void check({ files, options });
  }

  return (
    <div className="import">
      <div className="stack">
        <DropZone {...{ files, chooser }} isDisabled={isCommitted} />
        {stage && (
          <div className="card stack outcome">
            {isOutdated ? (
              <p role="status">The options have changed. Check the file again.</p>
            ) : (
              <State stage={stage} />
            )}
            {earlier && isIdle && (
              <button type="button" onClick={() => void check({ files, options: optionsVar(earlier) })}>
                Use the last file's options
              </button>
            )}
            {/* Stop has a place of its own, so that a late click on it meets no other button. */}
            <div className="title">
              <button
                type="button"
                className={checked && (deleted > 0 ? "primary destructive" : "primary")}
                aria-disabled={!isIdle}
                onClick={({ detail: clicks }) => isIdle && clicks < 2 && proceed()}
              >
                {stage.is === "changed" ? "Choose it again" : checked ? importing : "Check again"}
              </button>
              {(stage.is === "checking" || stage.is === "storing") && (
                <button type="button" onClick={stop}>
                  Stop
                </button>
              )}
            </div>
          </div>
        )}
        {stage?.is === "failed" && stage.columns?.[0] && (
          <section className="card stack" aria-label="Columns">
            <h2>Columns of {stage.file}</h2>
            <Columns columns={stage.columns} />
          </section>
        )}
        {reports.map((report, index) => (
          <Report key={index} report={report} />
        ))}
      </div>
      <OptionFields />
    </div>
  );
}

function storesAny(reports: readonly FileReport[]): boolean {
  return reports.some(({ orders, updatedOrders }) => orders + updatedOrders > 0);
}

function deletedBy(reports: readonly FileReport[]): number {
  return sum(reports, ({ preview }) => preview?.removedLines);
}

function State({ stage }: { readonly stage: Stage }): ReactNode {
  if ("problems" in stage) return <Refusal {...stage} />;
  if (!("reports" in stage)) {
    const { is, progress } = stage;
    const doing = progress
      ? `${is === "checking" ? "Checking" : progress.step} ${progress.file}…`
      : "Sending…";
    return (
      <label className="progress">
        {is === "verifying" ? "Finding out whether anything was stored…" : doing}
        {/* Storing begins with steps that cannot be measured, for which the bar only shows activity. */}
        <progress value={progress?.done || undefined} />
      </label>
    );
  }

  const { reports, remark } = stage;
  const updated = sum(reports, ({ updatedOrders }) => updatedOrders);
  const deleted = deletedBy(reports);
  const before = remark && `${remark} `;
  if (stage.is === "stored") {
    return (
      <p role="status" className="done">
        {before}Imported {sizeOf(reports)}. <Link to="/orders">See the orders</Link>
      </p>
    );
  }
  if (!storesAny(reports))
    return <p role="status">There is nothing to import: no order would be added or changed.</p>;
  return (
    <p role="status">
      {before}
      {deleted > 0 && <strong className="problem">This deletes {counted(deleted, "stored line")}. </strong>}
      Ready to import {sizeOf(reports)}
      {updated > 0 && `, and so to change ${counted(updated, "stored order")}`}. Nothing is stored yet.
    </p>
  );
}

interface ZoneProps {
  readonly files: readonly File[];
  readonly chooser: Ref<HTMLInputElement>;
  readonly isDisabled: boolean;
}

/** Files can be dropped anywhere on its page. */
function DropZone({ files, chooser, isDisabled }: ZoneProps): ReactNode {
  function take(given: FileList | null | undefined): void {
    if (given?.length && !isDisabled) choose(Array.from(given));
  }
  const onDrop = useEffectEvent((event: DragEvent) => take(event.dataTransfer?.files));
  useEffect(() => {
    addEventListener("drop", onDrop);
    return () => removeEventListener("drop", onDrop);
  }, []);

  return (
    <label className="card drop-zone">
      <strong>Drop files here, or choose them</strong>
      <span className="muted">
        {files.map(({ name }) => name).join(", ") ||
          `CSV, Excel or gzip, up to ${size(MAX_BYTES)}. You see what they hold before anything is stored.`}
      </span>
      <input
        ref={chooser}
        type="file"
        className="unseen"
        multiple
        aria-disabled={isDisabled}
        onChange={({ target }) => {
          take(target.files);
          // So that the same file can be chosen again, once it is mended.
          target.value = "";
        }}
      />
    </label>
  );
}
