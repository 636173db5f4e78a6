import { HeaderMap } from "@apollo/server";
import { GraphQLError, type GraphQLFormattedError } from "graphql";
import { databaseFailure, driverError } from "../db/failure.js";

const STATUS = {
  BAD_REQUEST: 400,
  QUERY_TOO_COSTLY: 400,
  UNAUTHENTICATED: 401,
  FORBIDDEN: 403,
  NOT_FOUND: 404,
  ABORTED: 409,
  CONFLICT: 409,
  CANCELLED: 499,
  INTERNAL_SERVER_ERROR: 500,
  UNAVAILABLE: 503,
  TIMEOUT: 504,
} as const;

const HEADERS: Partial<Record<keyof typeof STATUS, [string, string][]>> = {
  UNAUTHENTICATED: [["www-authenticate", "Bearer"]],
  UNAVAILABLE: [["retry-after", "1"]],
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
    const headers = HEADERS[code] ?? [];
    super(message, { extensions: { code, ...details, http: { status, headers: new HeaderMap(headers) } } });
    this.status = status;
    this.headers = headers;
    this.body = { message, extensions: { code, ...details } };
  }
}

/** `report` gets an error that is our fault, and words the reply. */
export function refusalFor(error: unknown, report: (cause: unknown) => string): Refusal {
  const cause = driverError(error);
  if (cause instanceof Refusal) return cause;
  const { code, message } = databaseFailure(error) ?? {
    code: "INTERNAL_SERVER_ERROR",
    message: report(error),
  };
  return new Refusal(code, message);
}
