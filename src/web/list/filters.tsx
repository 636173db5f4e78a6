import { useState, type ReactNode } from "react";
import { howToWrite, textOf, valueOf, type FieldDefinition, type Values } from "../form/definition.js";
import { Field } from "../form/field.js";
import { Problem } from "../ui/states.js";
import { SEARCH, type ListDefinition } from "./definition.js";
import type { View } from "./view.js";

interface Props {
  readonly list: Pick<ListDefinition<never, unknown>, "searches" | "filters">;
  readonly view: View<unknown>;
}

interface Draft {
  /** The filters that it lies over. */
  readonly applied: string;
  readonly typed: Values;
  /** What was typed, and could not be applied. */
  readonly unread: Values;
}

/**
 * A filter applies as soon as its field is left, so that no button acts on a list which the fields do not describe. On a
 * phone, all but the search box fold away.
 */
export function Filters({ list: { searches, filters }, view }: Props): ReactNode {
  const [isOpen, setOpen] = useState(false);
  const applied = JSON.stringify(view.filters);
  const search = { ...SEARCH, unset: searches };
  const all = [search, ...filters];
  const inUse = filters.filter(({ name }) => name in view.filters);
  const [draft, setDraft] = useState<Draft>({ applied, typed: {}, unread: {} });
  // Back changes the filters under the form. Remounting it would lose the focus.
  if (draft.applied !== applied) {
    const unread = Object.fromEntries(
      Object.entries(draft.unread).filter(([name]) => !(name in view.filters)),
    );
    setDraft({ applied, typed: unread, unread });
  }

  /** Undefined if it cannot be read. The address has a day without its time. */
  function valueIn(typed: Values, field: FieldDefinition): string | undefined {
    const text = typed[field.name];
    if (text === undefined) return view.filters[field.name] ?? "";
    const value = valueOf(field, text);
    return value === null ? "" : value && field.input === "date" ? text : value;
  }

  function apply(typed: Values, evenIfSame = false): void {
    const values = all.map((field) => [field.name, valueIn(typed, field)] as const);
    const unread = values.flatMap(([name, value]) =>
      value === undefined ? [[name, typed[name]] as const] : [],
    );
    setDraft({ applied, typed, unread: Object.fromEntries(unread) });
    if (evenIfSame || values.some(([name, value = ""]) => value !== (view.filters[name] ?? "")))
      view.go(Object.fromEntries(values));
  }

  const control = (field: FieldDefinition): ReactNode => (
    <Field
      key={field.name}
      unset={typeof field.input === "function" ? "Any" : undefined}
      {...field}
      value={draft.typed[field.name] ?? textOf(field, view.filters[field.name] ?? "")}
      problem={draft.unread[field.name] && `${howToWrite(field)} This filter is left out.`}
      onChange={(value) => setDraft({ ...draft, typed: { ...draft.typed, [field.name]: value } })}
      onDone={(value) => apply({ ...draft.typed, [field.name]: value })}
    />
  );

  return (
    <form
      className="filters"
      role="search"
      noValidate
      onSubmit={(event) => {
        event.preventDefault();
        apply(draft.typed);
      }}
    >
      {control(search)}
      <button type="button" className="unfold" aria-expanded={isOpen} onClick={() => setOpen(!isOpen)}>
        {inUse.length > 0 ? `Filter (${inUse.length}), sort` : "Filter, sort"}
      </button>
      <div className="folding">
        {filters.filter((field) => !field.onlyWhenSet || inUse.includes(field)).map(control)}
        <div className="actions">
          <button>Filter</button>
          <button
            type="button"
            className="quiet"
            onClick={() => apply(Object.fromEntries(all.map(({ name }) => [name, ""])), true)}
          >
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

/** The filters in use, for an action to say what it applies to. */
export function describeFilters({ filters }: Props["list"], values: Values): string {
  return [SEARCH, ...filters]
    .flatMap(({ name, label, input }) => {
      const value = values[name];
      return value === undefined ? [] : `${label} “${typeof input === "object" ? input[value] : value}”`;
    })
    .join(", ");
}
