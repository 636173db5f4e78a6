import type { Fault } from "../api/explain.js";
import type { FieldDefinition } from "./definition.js";

/** For the faults whose wording is the API's own. The others read well after a field's label. */
const REWORDED: readonly (readonly [RegExp, string])[] = [
  [/on an order line/, "This product is on an order, so it cannot be deleted."],
  [/archived customer/, "The customer has been archived, so nothing was saved."],
  [/NUL/, "This holds a character that cannot be stored."],
  [/must not be null/, "This must not be blank."],
  [/ISO 4217/, "Pick a currency from the list."],
];

const UNKNOWN = /(?:names no|is not a valid) (\w+)(?: id)?$/;

export interface Problems {
  readonly atFields: Readonly<Partial<Record<string, string>>>;
  /** About the form as a whole. */
  readonly other?: string;
  readonly isStale?: boolean;
}

/** Puts each of the server's faults into the shop's words, at the field that its path ends in. */
export function problemsOf(
  faults: readonly Fault[],
  fields: readonly Pick<FieldDefinition, "name" | "label">[],
): Problems {
  const atFields: Record<string, string> = {};
  let other: string | undefined;
  for (const { path, message } of faults) {
    const name = /(\w+)(\[\d+\])?$/.exec(path)?.[1];
    const field = fields.find((one) => one.name === name);
    if (field) atFields[field.name] ??= inWords(message, field.label);
    else other ??= inWords(message, undefined);
  }
  return { atFields, other };
}

function inWords(message: string, label: string | undefined): string {
  const noun = UNKNOWN.exec(message)?.[1]?.toLowerCase();
  if (noun && label) return `There is no such ${noun}. Pick one from the list.`;
  if (noun) return `The ${noun} has been deleted, so nothing was saved.`;
  const reworded = message.startsWith('"') ? undefined : REWORDED.find(([fault]) => fault.test(message));
  return reworded?.[1] ?? `${label ?? "A value"} ${message}.`;
}
