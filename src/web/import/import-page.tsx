import { useReactiveVar } from "@apollo/client/react";
import { use, useRef, type ReactNode } from "react";
import { Link } from "react-router";
import type { FileReport } from "../../import/report.js";
import { TokenContext } from "../api/session.js";
import { useIsStaff } from "../api/viewer.js";
import { Field } from "../form/field.js";
import { counted } from "../ui/format.js";
import { Heading } from "../ui/heading.js";
import { attemptVar, check, choose, optionsVar, sizeOf, stop, store, sum, type Stage } from "./attempt.js";
import { DropZone } from "./drop-zone.js";
import { OPTIONS } from "./options.js";
import { Report } from "./report.js";
import { inPageWords, withAdviceOnce } from "./wording.js";

export default function ImportPage(): ReactNode {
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
  const token = use(TokenContext);
  const chooser = useRef<HTMLInputElement>(null);
  const attempt = useReactiveVar(attemptVar);
  const options = useReactiveVar(optionsVar);
  const { files = [], stage } = attempt ?? {};
  const reports = stage && "reports" in stage ? stage.reports : undefined;
  const isCommitted = stage?.is === "storing" || stage?.is === "verifying";
  const isIdle = !isCommitted && stage?.is !== "checking" && stage?.is !== "stored";
  // Only what a dry run has shown, with these very options, can be stored.
  const checked = stage?.is === "checked" && attempt?.options === options ? stage : undefined;
  const deleted = checked ? deletedBy(checked.reports) : 0;

  function proceed(): void {
    if (stage?.is === "changed") chooser.current?.click();
    else if (checked) void store({ files, options, token }, checked);
    else void check({ files, options, token });
  }

  return (
    <div className="import">
      <div className="stack">
        <DropZone
          {...{ files, chooser }}
          isDisabled={isCommitted}
          onFiles={(given) => choose(given, token)}
        />
        {stage && (
          <div className="card stack">
            <State stage={stage} />
            {/* Stop has a place of its own, so that a late click on it meets no other button. */}
            <div className="run">
              <button
                type="button"
                className={checked && (deleted > 0 ? "primary destructive" : "primary")}
                aria-disabled={!isIdle}
                onClick={({ detail: clicks }) => isIdle && clicks < 2 && proceed()}
              >
                {stage.is === "changed"
                  ? "Choose it again"
                  : !checked
                    ? "Check again"
                    : deleted > 0
                      ? `Import and delete ${counted(deleted, "line")}`
                      : "Import"}
              </button>
              {(stage.is === "checking" || stage.is === "storing") && (
                <button type="button" onClick={stop}>
                  Stop
                </button>
              )}
            </div>
          </div>
        )}
        {reports?.map((report, index) => (
          <Report key={index} report={report} />
        ))}
      </div>
      <aside className="card stack" aria-label="Options">
        <h2>Options for this file</h2>
        {OPTIONS.map((option) => (
          <Field
            key={option.name}
            {...option}
            value={options[option.name]}
            onChange={(value) => optionsVar({ ...options, [option.name]: value })}
          />
        ))}
      </aside>
    </div>
  );
}

function deletedBy(reports: readonly FileReport[]): number {
  return reports.reduce((total, { preview }) => total + (preview?.removedLines ?? 0), 0);
}

function State({ stage }: { readonly stage: Stage }): ReactNode {
  if ("problems" in stage) {
    return (
      <div className="problem stack" role="alert">
        {withAdviceOnce(stage.problems).map((problem, index) => (
          <p key={index}>{inPageWords(problem)}</p>
        ))}
      </div>
    );
  }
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
  const [updated, deleted] = [sum(reports, "updatedOrders"), deletedBy(reports)];
  const before = remark && `${remark} `;
  if (stage.is === "stored") {
    return (
      <p role="status" className="done">
        {before}Imported {sizeOf(reports)}. <Link to="/orders">See the orders</Link>
      </p>
    );
  }
  return (
    <p role="status">
      {before}
      {deleted > 0 && <strong className="problem">This deletes {counted(deleted, "stored line")}. </strong>}
      Ready to import {sizeOf(reports)}
      {updated > 0 && `, and so to change ${counted(updated, "stored order")}`}. Nothing is stored yet.
    </p>
  );
}
