import { useId, useState, type ReactNode } from "react";
import { useNavigate } from "react-router";
import type { FilterField } from "./definition.js";
import { PATTERNS, type FilterValues, type View } from "./view.js";

interface Props {
  readonly fields: readonly FilterField[];
  readonly view: View<unknown>;
}

const INPUTS = {
  text: { type: "text" },
  date: { type: "date", max: "9999-12-31" },
  decimal: { inputMode: "decimal", pattern: PATTERNS.decimal.source, title: "A number such as 12.50" },
} as const;

export function Filters({ fields, view }: Props): ReactNode {
  const navigate = useNavigate();
  const applied = JSON.stringify(view.filters);
  const [draft, setDraft] = useState({ applied, values: view.filters });
  // Back changes the filters under the form. Remounting it would lose the focus.
  if (draft.applied !== applied) setDraft({ applied, values: view.filters });

  function apply(values: FilterValues): void {
    setDraft({ applied, values });
    const changes = Object.fromEntries(fields.map(({ name }) => [name, values[name]?.trim()]));
    void navigate({ search: view.searchWith(changes) });
  }

  function change({ name, input }: FilterField, value: string, form: HTMLFormElement | null): void {
    const values = { ...draft.values, [name]: value };
    if (typeof input === "object" && form?.reportValidity()) apply(values);
    else setDraft({ applied, values });
  }

  return (
    <form
      className="filters"
      role="search"
      onSubmit={(event) => {
        event.preventDefault();
        apply(draft.values);
      }}
    >
      {fields
        .filter(({ name, onlyWhenSet }) => !onlyWhenSet || name in view.filters)
        .map((field) => (
          <Control key={field.name} field={field} value={draft.values[field.name] ?? ""} onChange={change} />
        ))}
      <div className="actions">
        <button>Filter</button>
        <button type="button" className="quiet" onClick={() => apply({})}>
          Clear
        </button>
      </div>
    </form>
  );
}

interface ControlProps {
  readonly field: FilterField;
  readonly value: string;
  readonly onChange: (field: FilterField, value: string, form: HTMLFormElement | null) => void;
}

function Control({ field, value, onChange }: ControlProps): ReactNode {
  const { label, input, unset = "Any" } = field;
  const shared = {
    id: useId(),
    value,
    onChange: ({ target }: { target: HTMLInputElement | HTMLSelectElement }) =>
      onChange(field, target.value, target.form),
  };
  return (
    <div className="field">
      <label htmlFor={shared.id}>{label}</label>
      {typeof input === "string" ? (
        <input {...shared} {...INPUTS[input]} />
      ) : (
        <select {...shared}>
          {Object.entries({ "": unset, ...input }).map(([option, text]) => (
            <option key={option} value={option}>
              {text}
            </option>
          ))}
        </select>
      )}
    </div>
  );
}
