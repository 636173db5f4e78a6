import { useEffect, useId, useRef, type ReactNode, type SyntheticEvent } from "react";
import { BAD_DATE, type FieldDefinition } from "./definition.js";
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
  readonly name?: string;
  readonly value: string | undefined;
  readonly onChange: (value: string) => void;
  /** Told when a choice has been made, or when typed text is left. */
  readonly onDone?: (value: string) => void;
  readonly note?: string;
  /** Why the value cannot be used. */
  readonly problem?: string;
}

export function Field(props: Props): ReactNode {
  const { name, label, input, required, unset, value = "", onChange, onDone, note, problem } = props;
  const id = useId();
  const box = useRef<HTMLInputElement>(null);
  // To React a bad date is empty already, so it would stay on show when the field is cleared.
  useEffect(() => {
    if (value === "" && box.current?.validity.badInput) box.current.value = "";
  }, [value]);

  const remark = problem ?? note;
  const shared = {
    id,
    name,
    value,
    required,
    "aria-invalid": !!problem,
    "aria-describedby": remark && `${id}-note`,
  };
  const isDate = input === "date" || input === "moment";
  function read({ currentTarget }: SyntheticEvent<HTMLInputElement | HTMLTextAreaElement>): string {
    const text = currentTarget.validity.badInput ? BAD_DATE : currentTarget.value;
    if (text !== value) onChange(text);
    return text;
  }
  const typed = { ...shared, placeholder: unset, onChange: read, onBlur: () => onDone?.(value) };
  // A date that goes from empty to bad, or back, fires no change.
  const dated = {
    value: value === BAD_DATE ? "" : value,
    onKeyDown: read,
    onBlur(event: SyntheticEvent<HTMLInputElement>) {
      const text = read(event);
      onDone?.(text);
    },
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
        <input {...typed} {...(isDate && dated)} {...INPUTS[input]} ref={box} autoComplete="off" />
      )}
      {typeof input === "function" && (
        <Picker {...shared} choices={input} allowsNew={props.allowsNew} placeholder={unset} onPick={choose} />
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
