import { HeaderMap } from "@apollo/server";
import { GraphQLError, type GraphQLFormattedError } from "graphql";
import { databaseFailure, driverError } from "../db/failure.js";
import type { Report } from "./logging.js";
import type { Settings } from "./settings.js";

const STATUS = {
  BAD_REQUEST: 400,
  UNAUTHENTICATED: 401,
  FORBIDDEN: 403,
  NOT_FOUND: 404,
  ABORTED: 409,
  CONFLICT: 409,
  QUERY_TOO_COSTLY: 422,
  CANCELLED: 499,
  INTERNAL_SERVER_ERROR: 500,
  UNAVAILABLE: 503,
  TIMEOUT: 504,
} as const;

const HEADERS: Readonly<Record<number, [string, string][]>> = {
  401: [["www-authenticate", "Bearer"]],
  405: [["allow", "GET, POST"]],
  503: [["retry-after", "1"]],
};

/** Turns a whole request away. Apollo and the other routes both answer it with its status and headers. */
export class Refusal extends GraphQLError {
  readonly status: number;
  readonly headers: [string, string][];
  readonly body: GraphQLFormattedError;

  constructor(
    code: keyof typeof STATUS,
    message: string,
    details: Record<string, unknown> = {},
    status: number = STATUS[code],
  ) {
    const headers = HEADERS[status] ?? [];
    super(message, { extensions: { code, ...details, http: { status, headers: new HeaderMap(headers) } } });
    this.status = status;
    this.headers = headers;
    this.body = { message, extensions: { code, ...details } };
  }
}

/** `report` gets an error that is our fault, and words the reply. */
export function refusalFor(error: unknown, report: Report): Refusal {
  const cause = driverError(error);
  if (cause instanceof Refusal) return cause;
  const { code, message } = databaseFailure(error) ?? {
    code: "INTERNAL_SERVER_ERROR",
    message: report(error),
  };
  return new Refusal(code, message);
}

export type LimitName = Extract<keyof Settings, `PAGEBOUND_MAX_${string}`>;
export type Limits = Readonly<Record<LimitName, number>>;

/** `finding` is the start of a sentence, such as "The operation costs 70,000". */
export function overLimit(
  limits: Limits,
  setting: LimitName,
  finding: string,
  details: object = {},
): Refusal {
  const limit = limits[setting];
  return new Refusal("QUERY_TOO_COSTLY", `${finding}; the limit is ${limit} (${setting}).`, {
    ...details,
    limit,
  });
}
