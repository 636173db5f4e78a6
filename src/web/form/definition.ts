import type { ApolloClient } from "@apollo/client";
import { parseNumber, typedNumber } from "./numbers.js";

export interface Choice {
  readonly value: string;
  readonly name: string;
  /** Tells namesakes apart, as a handle or a SKU does. */
  readonly code?: string;
  /** Shown in the list only. */
  readonly detail?: string;
}

/** How many choices a picker asks for at once. */
export const MOST_CHOICES = 50;

/** Where a picker gets what can be picked. */
export type Choices = (
  client: ApolloClient,
  wanted:
    { readonly search: string; readonly value?: never } | { readonly search?: never; readonly value: string },
) => Promise<readonly Choice[]>;

type TextInput = "text" | "search" | "password" | "date" | "moment" | "decimal";

export interface FieldDefinition<Name = string> {
  readonly name: Name;
  readonly label: string;
  /** A kind of text, a label for each value that can be chosen, or choices to search in. */
  readonly input: TextInput | "lines" | Readonly<Record<string, string>> | Choices;
  readonly required?: boolean;
  /** What giving nothing means. */
  readonly unset?: string;
  /** Whether a picker also takes a value that is not among its choices. */
  readonly allowsNew?: boolean;
  /** For a filter or an option that only a link or an answer sets. */
  readonly onlyWhenSet?: boolean;
  /** Why a value that can be stored may still be a mistake. */
  readonly warn?: (value: string) => string | undefined;
}

export type Values<Name extends string = string> = Readonly<Partial<Record<Name, string>>>;

/** Stands for a date that is incomplete or impossible, whose text the browser keeps to itself. */
export const BAD_DATE = "?";

type Input = Pick<FieldDefinition, "input">;

/** What a field shows for a value of the API. */
export function textOf({ input }: Input, value: string): string {
  if (input === "decimal") return typedNumber(value);
  if (input === "date") return value.slice(0, 10);
  return input === "moment" ? value.slice(0, 16) : value;
}

/** The API's value for what was typed: null if that is nothing, and undefined if it cannot be read. */
export function valueOf({ input }: Input, text: string): string | null | undefined {
  if (text.trim() === "") return null;
  if (input === "decimal") return parseNumber(text);
  if (text === BAD_DATE && (input === "date" || input === "moment")) return undefined;
  if (input === "date") return `${text}T00:00:00Z`;
  if (input === "moment") return `${text.slice(0, 16)}:00Z`;
  // A picked value is stored as it is, spaces and all.
  return typeof input === "string" ? text.trim() : text;
}

/** What to say if `valueOf` cannot read the text. */
export function howToWrite({ input }: Input): string {
  return input === "decimal" ? `Write a number such as ${typedNumber("12.50")}.` : "There is no such date.";
}
