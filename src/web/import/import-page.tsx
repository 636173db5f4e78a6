import { useState, type ReactNode } from "react";
import { Link } from "react-router";
import { useIsStaff } from "../api/session.js";
import { Field, type Values } from "../form/field.js";
import { counted } from "../ui/format.js";
import { Heading } from "../ui/heading.js";
import { DropZone } from "./drop-zone.js";
import { OPTIONS } from "./options.js";
import { Report } from "./report.js";
import { useImport, type Attempt } from "./use-import.js";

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
  const { attempt, start, cancel } = useImport();
  const [options, setOptions] = useState<Values>({});
  const { files = [], outcome } = attempt ?? {};
  const reports = outcome && "reports" in outcome ? outcome.reports : undefined;
  const isRunning = attempt !== undefined && !outcome;
  // Only what a dry run has shown, with these very options, can be stored.
  const isChecked = reports !== undefined && attempt?.dryRun === true && attempt.options === options;

  return (
    <div className="import">
      <div className="stack">
        <DropZone
          files={files}
          isDisabled={isRunning && !attempt.dryRun}
          onFiles={(dropped) => start({ files: dropped, options, dryRun: true })}
        />
        {attempt && (
          <div className="card notice">
            <State attempt={attempt} />
            {/* One button throughout, so that it keeps the focus. A double click must not press it twice. */}
            <button
              type="button"
              className={isChecked ? "primary" : undefined}
              onClick={({ detail: clicks }) => {
                if (clicks > 1) return;
                if (isRunning) cancel();
                else start({ files, options, dryRun: !isChecked });
              }}
            >
              {isRunning ? "Stop" : isChecked ? "Import" : "Check again"}
            </button>
          </div>
        )}
        {reports?.map((report, index) => (
          <Report key={index} report={report} />
        ))}
      </div>
      <aside className="card stack" aria-label="Options">
        <h2>Options</h2>
        {OPTIONS.map((option) => (
          <Field
            key={option.name}
            {...option}
            value={options[option.name]}
            onChange={(value) => setOptions({ ...options, [option.name]: value })}
          />
        ))}
      </aside>
    </div>
  );
}

function State({ attempt: { dryRun, progress, outcome } }: { readonly attempt: Attempt }): ReactNode {
  if (!outcome) {
    return (
      <label className="progress">
        {progress ? `${dryRun ? "Checking" : progress.step} ${progress.file}…` : "Sending…"}
        <progress value={progress?.done} />
      </label>
    );
  }
  if ("problems" in outcome) {
    return (
      <div className="problem stack" role="alert">
        {outcome.problems.map((problem, index) => (
          <p key={index}>{problem}</p>
        ))}
      </div>
    );
  }
  const sum = (key: "lines" | "orders" | "updatedOrders"): number =>
    outcome.reports.reduce((total, report) => total + report[key], 0);
  const what = `${counted(sum("lines"), "line")} in ${counted(sum("orders") + sum("updatedOrders"), "order")}`;
  return dryRun ? (
    <p role="status">Ready to import {what}. Nothing is stored yet.</p>
  ) : (
    <p role="status" className="done">
      Imported {what}. <Link to="/orders">See the orders</Link>
    </p>
  );
}
