import { useApolloClient } from "@apollo/client/react";
import { use, useEffect, useEffectEvent, useLayoutEffect, useRef, useState, type ReactNode } from "react";
import type { Write } from "../api/write.js";
import { Problem } from "../ui/states.js";
import {
  howToWrite,
  textOf,
  valueOf,
  type Choices,
  type FieldDefinition,
  type Values,
} from "./definition.js";
import type { Problems } from "./faults.js";
import { Field } from "./field.js";
import { spelled } from "./picker.js";
import { ShownContext, useSave, type Saved } from "./use-save.js";

/** As the API takes them. A field that was left alone is absent, and one that was emptied is null. */
type Changes<Name extends string> = Readonly<Partial<Record<Name, string | null>>>;

interface Props<Name extends string> {
  readonly fields?: readonly FieldDefinition<Name>[];
  readonly stored?: NoInfer<Changes<Name>>;
  /** What counts as typed, until something else is. */
  readonly suggested?: NoInfer<Values<Name>>;
  /** For suggestions that follow what is typed. */
  readonly onType?: (name: NoInfer<Name>, text: string) => void;
  /** Why the action as a whole may be a mistake. */
  readonly caution?: string;
  /** The button's label. */
  readonly action: string;
  readonly isDestructive?: boolean;
  readonly save: (write: Write, changes: Changes<Name>, ifVersion: number | undefined) => Promise<Saved>;
  /** What the action will do. */
  readonly says?: ReactNode;
  /** Beside the button. */
  readonly children?: ReactNode;
}

/** A dialog's form. What is typed lies over what is stored, so a stale form can take the newer values and lose nothing. */
export function EditForm<Name extends string>(props: Props<Name>): ReactNode {
  const { fields = [], stored, suggested, onType, caution, action, isDestructive, save, says } = props;
  const client = useApolloClient();
  const form = useRef<HTMLFormElement>(null);
  const [firstSeen] = useState(stored);
  const [ifVersion, seeNewer] = useSeenVersion();
  const [own, setOwn] = useState({} as Values<Name>);
  const typed = { ...suggested, ...own };
  const [problems, setProblems] = useState<Problems>();
  const [warnedOf, setWarnedOf] = useState<string>();
  const { state, run } = useSave(fields);

  const find = (selector: string): HTMLInputElement | null | undefined =>
    form.current?.querySelector(selector);
  // Off the button, so that one more Enter does not pass what has just been said.
  useEffect(() => problems && find("[aria-invalid=true], p.problem")?.focus(), [problems]);
  // The dialog would focus the button, and one more Enter would then delete.
  const [startsOnText] = useState(isDestructive);
  useEffect(() => void (startsOnText && find("p")?.focus()), [startsOnText]);
  // A suggestion that arrives in the field that has the focus is typed over, not added to.
  const untouched = Object.entries(suggested ?? {}).filter(([name]) => !(name in own));
  const offer = JSON.stringify(suggested);
  const selectOffer = useEffectEvent(() =>
    untouched.forEach(([name]) => find(`[name=${name}]:focus`)?.select()),
  );
  useLayoutEffect(() => selectOffer(), [offer]);

  const edits = fields.flatMap((field) => {
    const text = typed[field.name];
    if (text === undefined) return [];
    const value = valueOf(field, text);
    const isNew = value && value !== stored?.[field.name];
    return [{ field, value, warning: isNew ? field.warn?.(value) : undefined }];
  });
  const doubts = [caution ?? [], edits.filter(({ warning }) => warning)].flat();
  const isWarned = JSON.stringify(doubts) === warnedOf;

  async function submit(isConfirmed: boolean): Promise<void> {
    if (state !== "idle") return;
    const unread = edits.filter(({ value }) => value === undefined);
    if (unread.length > 0)
      return setProblems({
        atFields: Object.fromEntries(unread.map(({ field }) => [field.name, howToWrite(field)])),
      });
    setProblems(undefined);
    if (doubts.length > 0 && !isConfirmed) return setWarnedOf(JSON.stringify(doubts));

    const found = await run(async (write) => {
      const changes: Partial<Record<Name, string | null>> = {};
      for (const { field, value } of edits) {
        const { name, input, allowsNew } = field;
        changes[name] = value && allowsNew ? await spelled(client, input as Choices, value) : value;
      }
      return save(write, changes, ifVersion);
    });
    if (found?.isStale) seeNewer();
    setProblems(found);
  }

  function noteOn(field: FieldDefinition<Name>): string | undefined {
    const { name, input } = field;
    const now = stored?.[name] ?? "";
    const warning = edits.find((edit) => edit.field === field)?.warning;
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
        void submit(false);
      }}
    >
      {says && <p tabIndex={-1}>{says}</p>}
      {caution && <p className="marked">{caution}</p>}
      {fields.length > 0 && (
        <div className="fields">
          {fields.map((field) => (
            <Field
              key={field.name}
              {...field}
              value={typed[field.name] ?? textOf(field, stored?.[field.name] ?? "")}
              note={noteOn(field)}
              problem={problems?.atFields[field.name]}
              onChange={(text) => {
                if (state !== "idle") return;
                setOwn((before) => ({ ...before, [field.name]: text }));
                onType?.(field.name, text);
              }}
            />
          ))}
        </div>
      )}
      <Problem>{problems?.other}</Problem>
      {(state === "lost" || (isWarned && state === "idle" && !problems)) && (
        <p className="marked" role="alert">
          {state === "lost"
            ? "No reply came. Finding out whether it was saved…"
            : "Nothing is saved yet. Check what is marked first."}
        </p>
      )}
      <div className="actions">
        <button
          className={isDestructive ? "primary destructive" : "primary"}
          aria-disabled={state !== "idle"}
        >
          {action}
        </button>
        {/* A button of its own, so that no second click or key can pass a warning. */}
        {isWarned && (
          <button type="button" onClick={() => form.current?.reportValidity() && void submit(true)}>
            {action} anyway
          </button>
        )}
        {props.children}
      </div>
    </form>
  );
}

/**
 * The version that the form was opened on, so that a change made meanwhile refuses the save and is not missed. After
 * that refusal, the form is of the newer version that it then shows.
 */
function useSeenVersion(): [version: number | undefined, seeNewer: () => void] {
  const { version } = use(ShownContext);
  const [seen, setSeen] = useState({ version, isRefused: false });
  if (seen.isRefused && seen.version !== version) setSeen({ version, isRefused: false });
  return [seen.version, () => setSeen({ ...seen, isRefused: true })];
}
