import { useId, type ReactNode } from "react";

export const DECIMAL = /^-?\d+(\.\d+)?$/;

const INPUTS = {
  text: { type: "text" },
  search: { type: "search" },
  password: { type: "password" },
  date: { type: "date", min: "0001-01-01", max: "9999-12-31" },
  decimal: { inputMode: "decimal", pattern: DECIMAL.source, title: "A number such as 12.50" },
} as const;

export interface FieldDefinition<Name = string> {
  readonly name: Name;
  readonly label: string;
  /** A kind of text, or a label for each value that can be chosen. */
  readonly input: keyof typeof INPUTS | "lines" | Readonly<Record<string, string>>;
  readonly required?: boolean;
  /** What giving nothing means. */
  readonly unset?: string;
}

export type Values<Name extends string = string> = Readonly<Partial<Record<Name, string>>>;

interface Props extends Omit<FieldDefinition, "name"> {
  readonly value: string | undefined;
  readonly onChange: (value: string, form: HTMLFormElement | null) => void;
  readonly note?: string;
}

export function Field({ label, input, required, unset, value = "", onChange, note }: Props): ReactNode {
  const id = useId();
  const shared = {
    id,
    value,
    required,
    "aria-describedby": note && `${id}-note`,
    onChange: ({ target }: { target: HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement }) =>
      onChange(target.value, target.form),
  };
  return (
    <div className={typeof input === "string" ? `field ${input}-field` : "field"}>
      <label htmlFor={id}>{label}</label>
      {input === "lines" && <textarea {...shared} rows={2} placeholder={unset} />}
      {typeof input === "string" && input !== "lines" && (
        <input {...shared} {...INPUTS[input]} placeholder={unset} autoComplete="off" />
      )}
      {typeof input === "object" && (
        <select {...shared}>
          {!required && <option value="">{unset ?? "Any"}</option>}
          {Object.entries(input).map(([option, text]) => (
            <option key={option} value={option}>
              {text}
            </option>
          ))}
        </select>
      )}
      {note && <small id={`${id}-note`}>{note}</small>}
    </div>
  );
}
