import { useState, type ReactNode } from "react";
import { codeOf, explain } from "../api/explain.js";
import { Problem } from "../ui/states.js";
import { Field, type FieldDefinition, type Values } from "./field.js";

const STALE =
  "Someone else has changed this order, so nothing was saved. What you typed is kept: check it, and try again.";

interface Props<Name extends string> {
  readonly fields?: readonly FieldDefinition<Name>[];
  readonly stored?: Values<Name>;
  /** The button's label. */
  readonly action: string;
  /** Gets only the fields that were typed in. It sends the version that `stored` was read at. */
  readonly save: (typed: Values<Name>) => Promise<void>;
  /** Reads `stored` and its version again, after our change or someone else's. */
  readonly onChange: () => Promise<void>;
  readonly close: () => void;
  /** Beside the button. */
  readonly children?: ReactNode;
}

/** What is typed lies over what is stored, so a stale form can take the newer values and lose nothing. */
export function EditForm<Name extends string>(props: Props<Name>): ReactNode {
  const { fields = [], stored, action, save, onChange, close, children } = props;
  const [firstSeen] = useState(stored);
  const [typed, setTyped] = useState({} as Values<Name>);
  const [isBusy, setBusy] = useState(false);
  const [problem, setProblem] = useState<string>();

  async function submit(): Promise<void> {
    setBusy(true);
    setProblem(undefined);
    try {
      await save(typed);
      await onChange();
      close();
    } catch (error) {
      const isStale = codeOf(error) === "STALE";
      if (isStale) await onChange();
      setProblem(isStale ? STALE : explain(error));
    }
    setBusy(false);
  }

  function noteOn({ name, input }: FieldDefinition<Name>): string | undefined {
    const now = stored?.[name] ?? "";
    if (isBusy || now === (firstSeen?.[name] ?? "")) return undefined;
    return `Changed meanwhile to ${(typeof input === "string" ? now : input[now]) || "nothing"}.`;
  }

  return (
    <form
      className="stack"
      onSubmit={(event) => {
        event.preventDefault();
        if (!isBusy) void submit();
      }}
    >
      {fields.length > 0 && (
        <div className="fields">
          {fields.map((field) => (
            <Field
              key={field.name}
              {...field}
              value={typed[field.name] ?? stored?.[field.name]}
              note={noteOn(field)}
              onChange={(value) => setTyped({ ...typed, [field.name]: value })}
            />
          ))}
        </div>
      )}
      <Problem>{problem}</Problem>
      <div className="actions">
        <button className="primary" aria-disabled={isBusy}>
          {action}
        </button>
        {children}
      </div>
    </form>
  );
}
