import { useEffect, useRef, useState, type ReactNode } from "react";
import type { Write } from "../api/write.js";
import { Problem } from "../ui/states.js";
import { NOT_A_NUMBER, textOf, valueOf, type FieldDefinition, type Values } from "./definition.js";
import type { Problems } from "./faults.js";
import { Field } from "./field.js";
import { useSave, type Saved } from "./use-save.js";

/** As the API takes them. A field that was left alone is absent, and one that was emptied is null. */
export type Changes<Name extends string> = Readonly<Partial<Record<Name, string | null>>>;

interface Props<Name extends string> {
  readonly fields?: readonly FieldDefinition<Name>[];
  readonly stored?: NoInfer<Changes<Name>>;
  /** What counts as typed from the start. */
  readonly initial?: NoInfer<Values<Name>>;
  /** Of the order, as it was when `stored` was read. */
  readonly version?: number;
  /** The button's label. */
  readonly action: string;
  readonly isDestructive?: boolean;
  readonly save: (write: Write, changes: Changes<Name>, ifVersion: number | undefined) => Promise<Saved>;
  /** Reads `stored` and its version again, after our change or someone else's. */
  readonly onChange?: () => unknown;
  /** What the action will do. */
  readonly says?: ReactNode;
  /** Beside the button. */
  readonly children?: ReactNode;
}

/** A dialog's form. What is typed lies over what is stored, so a stale form can take the newer values and lose nothing. */
export function EditForm<Name extends string>(props: Props<Name>): ReactNode {
  const {
    fields = [],
    stored,
    initial,
    version,
    action,
    isDestructive,
    save,
    onChange,
    says,
    children,
  } = props;
  const form = useRef<HTMLFormElement>(null);
  const [firstSeen] = useState(stored);
  // The order may change under an open form. The first save after that is refused, so that the change is not missed.
  const [firstVersion, setFirstVersion] = useState(version);
  const [typed, setTyped] = useState(initial ?? ({} as Values<Name>));
  const [problems, setProblems] = useState<Problems>();
  const [warnedOf, setWarnedOf] = useState<string>();
  const { state, run } = useSave(fields, onChange);
  const [attempts, setAttempts] = useState(0);
  useEffect(() => form.current?.querySelector<HTMLElement>("[aria-invalid=true]")?.focus(), [attempts]);
  // The dialog would focus the button, and one more Enter would then delete. A form that came late has no focus yet.
  const [firstFocus] = useState(isDestructive ? "p" : initial && "input");
  useEffect(
    () => void (firstFocus && form.current?.querySelector<HTMLElement>(firstFocus)?.focus()),
    [firstFocus],
  );

  const edits = fields.flatMap((field) => {
    const text = typed[field.name];
    if (text === undefined) return [];
    const value = valueOf(field, text);
    const isNew = value && value !== stored?.[field.name];
    return [{ name: field.name, value, warning: isNew ? field.warn?.(value) : undefined }];
  });
  const doubts = JSON.stringify(edits.filter(({ warning }) => warning));
  const isWarned = doubts === warnedOf;

  async function submit(): Promise<Problems | undefined> {
    const unread = edits.filter(({ value }) => value === undefined);
    if (unread.length > 0)
      return { atFields: Object.fromEntries(unread.map(({ name }) => [name, NOT_A_NUMBER])) };
    if (edits.some(({ warning }) => warning) && !isWarned) return void setWarnedOf(doubts);

    const changes = Object.fromEntries(edits.map(({ name, value }) => [name, value])) as Changes<Name>;
    const found = await run((write) => save(write, changes, firstVersion ?? version));
    if (found?.other) setFirstVersion(undefined);
    return found;
  }

  function noteOn(field: FieldDefinition<Name>): string | undefined {
    const { name, input } = field;
    const now = stored?.[name] ?? "";
    const warning = edits.find((edit) => edit.name === name)?.warning;
    if (state !== "idle" || now === (firstSeen?.[name] ?? "")) return warning;
    if (typeof input === "function") return `Changed meanwhile. ${warning ?? ""}`.trim();
    const shown = typeof input === "string" ? textOf(field, now) : input[now];
    return `Changed meanwhile to ${shown || "nothing"}. ${warning ?? ""}`.trim();
  }

  return (
    <form
      ref={form}
      className="stack"
      onSubmit={(event) => {
        event.preventDefault();
        if (state !== "idle") return;
        setProblems(undefined);
        void submit().then((found) => {
          setProblems(found);
          setAttempts(attempts + 1);
        });
      }}
    >
      {says && <p tabIndex={-1}>{says}</p>}
      {fields.length > 0 && (
        <div className="fields">
          {fields.map((field) => (
            <Field
              key={field.name}
              {...field}
              value={typed[field.name] ?? textOf(field, stored?.[field.name] ?? "")}
              note={noteOn(field)}
              problem={problems?.atFields[field.name]}
              onChange={(value) =>
                state === "idle" && setTyped((before) => ({ ...before, [field.name]: value }))
              }
            />
          ))}
        </div>
      )}
      <Problem>{problems?.other}</Problem>
      {(state === "lost" || (isWarned && state === "idle" && !problems)) && (
        <p className="marked" role="alert">
          {state === "lost"
            ? "No reply came. Finding out whether it was saved…"
            : "Nothing is saved yet. Check the marked values first."}
        </p>
      )}
      <div className="actions">
        <button
          className={isDestructive ? "primary destructive" : "primary"}
          aria-disabled={state !== "idle"}
        >
          {isWarned ? `${action} anyway` : action}
        </button>
        {children}
      </div>
    </form>
  );
}
