import type { ApolloClient } from "@apollo/client";
import { useApolloClient } from "@apollo/client/react";
import { useEffect, useEffectEvent, useState, type KeyboardEvent, type ReactNode } from "react";
import { explain } from "../api/explain.js";
import { MOST_CHOICES, type Choice, type Choices } from "./definition.js";

const TYPING_PAUSE_MS = 120;

interface Props {
  readonly id: string;
  readonly choices: Choices;
  readonly value: string;
  readonly onPick: (value: string) => void;
  readonly allowsNew?: boolean;
  readonly placeholder?: string;
  readonly "aria-invalid": boolean;
}

/**
 * A box that searches as you type, with a list to pick from. Text that is left in it is never dropped: it becomes the
 * choice that it names exactly, or else the value itself, which then matches nothing.
 */
export function Picker({ choices, value, onPick, allowsNew, ...input }: Props): ReactNode {
  const client = useApolloClient();
  const [text, setText] = useState<string>();
  const [isOpen, setOpen] = useState(false);
  const [activeValue, setActiveValue] = useState<string>();
  const [picked, setPicked] = useState<Choice>();
  /** Text that was left in the box, perhaps before its choices had come. */
  const [left, setLeft] = useState<string>();
  const found = useChoices(choices, "search", isOpen ? (text?.trim() ?? "") : left);
  const lookedUp = useChoices(choices, "value", value && value !== picked?.value ? value : undefined);
  const list = found.list ?? [];
  const chosen = [picked, ...(lookedUp.list ?? [])].find((choice) => choice?.value === value);
  const isOnlyChoice = found.isCurrent && list.length === 1 && !allowsNew && text?.trim() !== "";
  const active = isOnlyChoice ? 0 : list.findIndex((choice) => choice.value === activeValue);

  const meant = !isOpen && found.isCurrent && left === value ? meantBy(list, value)?.value : undefined;
  const settle = useEffectEvent((now: string) => now !== value && onPick(now));
  useEffect(() => void (meant && settle(meant)), [meant]);

  function close(): void {
    setText(undefined);
    setOpen(false);
    setActiveValue(undefined);
  }

  function pick(choice: Choice | undefined, otherwise = ""): void {
    close();
    setPicked(choice);
    setLeft(choice ? undefined : otherwise.trim() || undefined);
    onPick(choice?.value ?? otherwise.trim());
  }

  async function pickTyped(typed: string): Promise<void> {
    const matches = typed.trim() ? await choices(client, { search: typed.trim() }).catch(() => []) : [];
    pick(matches.length === 1 && !allowsNew ? matches[0] : named(matches, typed), typed);
  }

  function onKeyDown(event: KeyboardEvent): void {
    if (event.key === "Tab" && isOpen && active >= 0) return pick(list[active]);
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step) {
      setOpen(true);
      setActiveValue(list.at(active < 0 && step < 0 ? -1 : (active + step) % list.length)?.value);
    } else if (event.key === "Escape" && isOpen) close();
    else if (event.key === "Enter" && isOpen && active >= 0) pick(list[active]);
    else if (event.key === "Enter" && text !== undefined) void pickTyped(text);
    else return;
    event.preventDefault();
  }

  const listId = `${input.id}-list`;
  const isUnknown = !allowsNew && !chosen && lookedUp.isCurrent && lookedUp.list && text === undefined;
  return (
    <div className="picker">
      <input
        {...input}
        role="combobox"
        autoComplete="off"
        aria-autocomplete="list"
        aria-expanded={isOpen && list.length > 0}
        aria-controls={listId}
        aria-activedescendant={isOpen && active >= 0 ? `${listId}-${active}` : undefined}
        value={text ?? (chosen?.code ? `${chosen.name} (${chosen.code})` : value)}
        onFocus={({ target }) => target.select()}
        onClick={() => setOpen(true)}
        onChange={({ target }) => {
          setText(target.value);
          setOpen(true);
          setActiveValue(undefined);
        }}
        onKeyDown={onKeyDown}
        onBlur={() => (text === undefined ? close() : pick(named(list, text), text))}
      />
      {isOpen && (
        // The box keeps the focus while the list is clicked.
        <div className="card choices" onMouseDown={(event) => event.preventDefault()}>
          <ul
            id={listId}
            role="listbox"
            aria-labelledby={`${input.id}-label`}
            tabIndex={-1}
            hidden={!list[0]}
          >
            {list.map((choice, index) => (
              <li
                key={choice.value}
                id={`${listId}-${index}`}
                ref={index === active ? bringIntoView : undefined}
                role="option"
                aria-selected={index === active}
                onClick={() => pick(choice)}
              >
                <bdi>{choice.name}</bdi>{" "}
                <small className="muted">{[choice.code, choice.detail].filter(Boolean).join(" · ")}</small>
              </li>
            ))}
          </ul>
          <p className="muted" aria-live="polite">
            {hintOn(found)}
          </p>
        </div>
      )}
      {isUnknown && !input["aria-invalid"] && (
        <small className="marked">Not found. Pick from the list.</small>
      )}
    </div>
  );
}

function bringIntoView(element: HTMLElement | null): void {
  element?.scrollIntoView({ block: "nearest" });
}

const LOOSELY = new Intl.Collator("en", { sensitivity: "base" });

/** The one choice that has this very code or name. Case and accents count only if they must. */
function named(list: readonly Choice[], text: string): Choice | undefined {
  const same = (name = ""): boolean => name !== "" && LOOSELY.compare(name, text.trim()) === 0;
  const alike = list.filter(({ name, code }) => same(name) || same(code));
  return alike.length === 1 ? alike[0] : alike.find(({ value, code = value }) => code === text.trim());
}

/** A lone customer or product is what was searched for. A lone category may not be: "Women's" holds "men's". */
function meantBy(list: readonly Choice[], text: string): Choice | undefined {
  return list.length === 1 && list[0]?.code ? list[0] : named(list, text);
}

/** The spelling that is in use, so that "germany" is not stored beside "Germany". */
export async function spelled(client: ApolloClient, choices: Choices, text: string): Promise<string> {
  return named(await choices(client, { search: text }), text)?.value ?? text;
}

interface Found {
  /** The last that has come, which stays in sight while the next is on its way. */
  readonly list?: readonly Choice[];
  readonly error?: unknown;
  readonly isCurrent: boolean;
}

function hintOn({ list, error }: Found): string | undefined {
  if (!list) return error ? explain(error) : "Searching…";
  if (list.length === 0) return "Nothing matches.";
  return list.length >= MOST_CHOICES ? "There are more. Type to narrow the list." : undefined;
}

function useChoices(choices: Choices, by: "search" | "value", text: string | undefined): Found {
  const client = useApolloClient();
  const [found, setFound] = useState<Omit<Found, "isCurrent"> & { text?: string }>({});
  useEffect(() => {
    if (text === undefined) return;
    let isWanted = true;
    const load = (): void =>
      void choices(client, by === "search" ? { search: text } : { value: text }).then(
        (list) => isWanted && setFound({ text, list }),
        (error: unknown) => isWanted && setFound({ text, error }),
      );
    const timer = setTimeout(load, by === "search" && text ? TYPING_PAUSE_MS : 0);
    return () => {
      isWanted = false;
      clearTimeout(timer);
    };
  }, [client, choices, by, text]);
  return { ...found, isCurrent: text !== undefined && found.text === text };
}
