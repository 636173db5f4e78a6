import { inspect } from "node:util";

type ErrorClass = new (message: string, options: { extensions: { code: string } }) => Error;

const made = new WeakSet<object>();

/** What is thrown when a request is at fault. It is shaped like a GraphQLError, so graphql-js passes its code on. */
export class RequestError extends Error {
  override readonly name = "RequestError";
  /** BAD_USER_INPUT, INVALID_CURSOR or QUERY_TOO_COSTLY. */
  readonly extensions: { code: string };

  constructor(message: string, { extensions }: { extensions: { code: string } }) {
    super(message);
    this.extensions = extensions;
  }

  /** Also true of the GraphQLErrors that are thrown in its place. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    return (this === RequestError && made.has(value as object)) || super[Symbol.hasInstance](value);
  }
}

let errorClass: ErrorClass = RequestError;

/** The GraphQL entries put in GraphQLError, as some servers hide the message of any other class. */
export function throwRequestErrorsAs(given: ErrorClass): void {
  errorClass = given;
}

export function requestError(code: string, message: string): Error {
  const error = new errorClass(message, { extensions: { code } });
  made.add(error);
  return error;
}

export function badInput(message: string): Error {
  return requestError("BAD_USER_INPUT", message);
}

export function mustBe(path: string, wanted: string, given: unknown): Error {
  const shown = inspect(given, { depth: 0, maxStringLength: 60, maxArrayLength: 3, breakLength: Infinity });
  return badInput(`${path} must be ${wanted}, not ${shown}.`);
}

export function wholeNumber(path: string, value: number, least: number, most = Infinity): number {
  if (Number.isInteger(value) && value >= least && value <= most) return value;
  const range = most === Infinity ? `${least} or more` : `from ${least} to ${most}`;
  throw mustBe(path, Number.isInteger(value) ? range : "a whole number", value);
}

/** The entries of an object, which a caller in plain JavaScript may not have given. */
export function entriesOf(path: string, value: unknown, example: string): [string, unknown][] {
  const isRecord = Object.prototype.toString.call(value) === "[object Object]";
  if (isRecord) return Object.entries(value as object);
  throw mustBe(path, `an object such as ${example}`, value);
}

export function itemsOf(path: string, value: unknown): readonly unknown[] {
  if (Array.isArray(value)) return value;
  throw mustBe(path, "a list", value);
}

/** The SQLSTATEs of a text that is no value of its type: a wrong syntax, out of range, or against a domain's check. */
const UNREADABLE = /^(22P02|2200[03789]|22015|22023|23514|42601)$/;

export function isUnreadableValue(error: unknown): boolean {
  return UNREADABLE.test(String((error as { code?: unknown } | null)?.code));
}
