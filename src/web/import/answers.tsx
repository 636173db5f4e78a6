// The controls that set an import's options: its questions, its columns and the fields beside them.
import { useReactiveVar } from "@apollo/client/react";
import type { ReactNode } from "react";
import { FIELDS } from "../../import/columns/fields.js";
import { MOST_PROBLEMS, type Answer, type Failure, type Question } from "../../import/refusal.js";
import type { ColumnReport } from "../../import/report.js";
import { Field } from "../form/field.js";
import { optionsVar } from "./attempt.js";
import {
  describeAnswer,
  inPageWords,
  kept,
  mappingOf,
  nameOfField,
  OPTIONS,
  valuesOf,
  withAnswer,
  withValues,
} from "./options.js";

const MOST_COLUMNS = 200;
const LEAVE_OUT = "ignore";
const READINGS = {
  [LEAVE_OUT]: "Leave it out",
  ...Object.fromEntries(FIELDS.toSorted().map((field) => [field, nameOfField(field)])),
};

export function Refusal({ problems, questions = [] }: Failure): ReactNode {
  // A changed order asks for a new dry run, which is what the button does.
  const open = questions.filter(({ answers }) => answers[0] && answers[0].option !== "dryRun");
  const faults = problems.flatMap((problem, index) => {
    const question = questions.find(({ cause }) => problem.includes(cause));
    if (index === MOST_PROBLEMS && open.length === MOST_PROBLEMS) return [];
    return !question ? problem : open.includes(question) ? [] : question.cause;
  });
  const keys = open.map(({ answers }) => JSON.stringify(answers));
  return (
    <>
      <div className="stack" role="alert">
        {open[0] && <p>Nothing is stored yet. Answer below, and check again.</p>}
        {faults.map((fault, index) => (
          <p key={index} className="problem">
            {inPageWords(fault)}
          </p>
        ))}
      </div>
      {open.map((question, index) => {
        const key = keys[index] ?? "";
        const isRepeated = keys.lastIndexOf(key) > index;
        return keys.indexOf(key) === index && <Ask key={key} {...question} isRepeated={isRepeated} />;
      })}
    </>
  );
}

function Ask({ cause, answers: given, isRepeated }: Question & { readonly isRepeated: boolean }): ReactNode {
  const options = useReactiveVar(optionsVar);
  const answers = given.map(kept);
  const indexOf = (answer: Answer): number =>
    answers.findIndex(({ option, value }) => option === answer.option && value === answer.value);
  const others = options.filter((answer) => indexOf(answer) < 0);
  return (
    <Field
      label={inPageWords(cause) + (isRepeated ? " The answer holds for others like it." : "")}
      input={Object.fromEntries(answers.map(describeAnswer).entries())}
      unset="Choose an answer"
      value={options
        .map(indexOf)
        .findLast((index) => index >= 0)
        ?.toString()}
      onChange={(index) => optionsVar(index ? withAnswer(others, answers[Number(index)] as Answer) : others)}
    />
  );
}

/** A refusal gives only the columns' names, and a report also what each was read as. */
export function Columns({ columns }: { readonly columns: readonly (string | ColumnReport)[] }): ReactNode {
  const options = useReactiveVar(optionsVar);
  return (
    <div className="fields">
      {columns.slice(0, MOST_COLUMNS).map((column) => {
        const { name, field } = typeof column === "string" ? { name: column, field: undefined } : column;
        const given = options.find((answer) => mappingOf(answer)?.column === name);
        const found =
          field === undefined || given ? "As its name says" : field ? nameOfField(field) : "Not read";
        function read(as: string): void {
          const answer =
            as === LEAVE_OUT ? { option: as, value: name } : { option: "map", value: `${as}=${name}` };
          optionsVar(as ? withAnswer(options, answer) : options.filter((other) => other !== given));
        }
        const value = given && (mappingOf(given)?.field || LEAVE_OUT);
        return <Field key={name} label={name} input={READINGS} unset={found} value={value} onChange={read} />;
      })}
    </div>
  );
}

export function OptionFields(): ReactNode {
  const options = useReactiveVar(optionsVar);
  const unread = options.filter((answer) => mappingOf(answer)?.column === "");
  return (
    <aside className="card stack" aria-label="Options">
      <h2>Options for this file</h2>
      {OPTIONS.filter(({ name, onlyWhenSet }) => !onlyWhenSet || valuesOf(options, name)[0]).map((option) => (
        <Field
          key={option.name}
          {...option}
          value={valuesOf(options, option.name).join("\n")}
          onChange={(text) => optionsVar(withValues(options, option.name, text.split("\n")))}
        />
      ))}
      {unread[0] && <p>{unread.map(describeAnswer).join(". ")}.</p>}
      <button type="button" onClick={() => optionsVar([])}>
        Clear options and answers
      </button>
    </aside>
  );
}
