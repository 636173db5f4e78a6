import { useId, type ChangeEvent, type ReactNode } from "react";
import type { FieldDefinition } from "./definition.js";
import { Picker } from "./picker.js";

const INPUTS = {
  text: { type: "text" },
  search: { type: "search" },
  password: { type: "password" },
  date: { type: "date", min: "0001-01-01", max: "9999-12-31" },
  moment: { type: "datetime-local", min: "0001-01-01T00:00", max: "9999-12-31T23:59" },
  decimal: { inputMode: "decimal" },
} as const;

interface Props extends Omit<FieldDefinition, "name"> {
  readonly value: string | undefined;
  readonly onChange: (value: string) => void;
  /** Told when a choice has been made, or when typed text is left. */
  readonly onDone?: (value: string) => void;
  readonly note?: string;
  /** Why the value cannot be used. */
  readonly problem?: string;
}

export function Field(props: Props): ReactNode {
  const { label, input, required, unset, allowsNew, value = "", onChange, onDone, note, problem } = props;
  const id = useId();
  const remark = problem ?? note;
  const shared = {
    id,
    value,
    required,
    "aria-invalid": !!problem,
    "aria-describedby": remark && `${id}-note`,
  };
  const typed = {
    ...shared,
    placeholder: unset,
    onChange: ({ target }: ChangeEvent<HTMLInputElement | HTMLTextAreaElement>) => onChange(target.value),
    onBlur: () => onDone?.(value),
  };
  function choose(chosen: string): void {
    onChange(chosen);
    onDone?.(chosen);
  }

  const kind = typeof input === "string" ? input : typeof input === "function" ? "picker" : "select";
  return (
    <div className={`field ${kind}-field`}>
      <label id={`${id}-label`} htmlFor={id}>
        {label}
      </label>
      {input === "lines" && <textarea {...typed} rows={2} />}
      {typeof input === "string" && input !== "lines" && (
        <input {...typed} {...INPUTS[input]} autoComplete="off" />
      )}
      {typeof input === "function" && (
        <Picker {...shared} choices={input} allowsNew={allowsNew} placeholder={unset} onPick={choose} />
      )}
      {typeof input === "object" && (
        <select {...shared} onChange={({ target }) => choose(target.value)}>
          {!required && <option value="">{unset ?? "Any"}</option>}
          {Object.entries(input).map(([option, text]) => (
            <option key={option} value={option}>
              {text}
            </option>
          ))}
        </select>
      )}
      {remark && (
        <small id={`${id}-note`} className={problem ? "problem" : "marked"} role={problem && "alert"}>
          {remark}
        </small>
      )}
    </div>
  );
}
