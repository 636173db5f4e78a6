import { useState, type ReactNode } from "react";
import { useNavigate } from "react-router";
import { Field, type Values } from "../form/field.js";
import { Problem } from "../ui/states.js";
import type { FilterField, ListDefinition } from "./definition.js";
import type { View } from "./view.js";

interface Props {
  readonly list: Pick<ListDefinition<never, unknown>, "searches" | "filters">;
  readonly view: View<unknown>;
}

/** On a phone, all but the search box fold away. */
export function Filters({ list: { searches, filters }, view }: Props): ReactNode {
  const navigate = useNavigate();
  const [isOpen, setOpen] = useState(false);
  const applied = JSON.stringify(view.filters);
  const [draft, setDraft] = useState({ applied, values: view.filters });
  // Back changes the filters under the form. Remounting it would lose the focus.
  if (draft.applied !== applied) setDraft({ applied, values: view.filters });

  const search: FilterField = { name: "search", label: "Search", input: "search", unset: searches };
  const inUse = filters.filter(({ name }) => name in view.filters);

  function apply(values: Values): void {
    setDraft({ applied, values });
    const changes = Object.fromEntries([search, ...filters].map(({ name }) => [name, values[name]?.trim()]));
    void navigate({ search: view.searchWith(changes) });
  }

  const control = (field: FilterField): ReactNode => (
    <Field
      key={field.name}
      {...field}
      value={draft.values[field.name]}
      onChange={(value, form) => {
        const values = { ...draft.values, [field.name]: value };
        if (typeof field.input === "object" && form?.reportValidity()) apply(values);
        else setDraft({ applied, values });
      }}
    />
  );

  return (
    <form
      className="filters"
      role="search"
      onSubmit={(event) => {
        event.preventDefault();
        apply(draft.values);
      }}
    >
      {control(search)}
      <button type="button" className="unfold" aria-expanded={isOpen} onClick={() => setOpen(!isOpen)}>
        {inUse.length > 0 ? `Filters (${inUse.length})` : "Filters"}
      </button>
      <div className="folding">
        {filters.filter((field) => !field.onlyWhenSet || inUse.includes(field)).map(control)}
        <div className="actions">
          <button>Filter</button>
          <button type="button" className="quiet" onClick={() => apply({})}>
            Clear
          </button>
        </div>
      </div>
      <Problem>
        {view.ignored
          .map(({ label }) => `“${label}” is left out: its value in the address is not valid.`)
          .join(" ")}
      </Problem>
    </form>
  );
}
