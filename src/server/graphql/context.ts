import type { ApolloServerPlugin } from "@apollo/server";
import type { BuildSchemaOptions } from "type-graphql";
import type { Context as GraphContext } from "../../api/context.js";
import type { Identity } from "../auth/claims.js";
import type { PendingRequest } from "../fairness/pending-request.js";

/** What an application adds to the server. docs/extending.md has an example. */
export interface Extensions {
  /** type-graphql resolver classes. */
  readonly resolvers?: readonly BuildSchemaOptions["resolvers"][number][];
  /** Apollo Server plugins. Their `contextValue` gets its `db` and `viewer` when execution begins. */
  readonly plugins?: readonly ApolloServerPlugin<Context>[];
  /** type-graphql middlewares, which run around every field. */
  readonly globalMiddlewares?: Readonly<BuildSchemaOptions["globalMiddlewares"]>;
}

/** What resolvers, middlewares and plugins get. */
export interface Context extends GraphContext {
  /** What the request's token says, with its `sub` as `subject`. Undefined if there is no token. */
  readonly caller: (Identity & { readonly subject?: string }) | undefined;
}

/** The same object as the server sees it. It has no database until the executor has chosen one. */
export interface RequestContext extends Pick<Context, "caller"> {
  db?: Context["db"];
  viewer?: Context["viewer"];
  readonly pagebound: RequestDetails;
}

export interface RequestDetails {
  readonly pending: PendingRequest;
  readonly idempotencyKey?: string;
  /** The document, if the request gave only its id. */
  readonly trustedText: string | undefined;
  /** Set when a subscription runs. It is run again after a change to any order, unless its resolver names one. */
  readonly live?: { dependsOnlyOn(orderId: bigint): void };
  /** Logs an unexpected error, and returns what to tell the client. */
  readonly report: (cause: unknown) => string;
  /** Apollo's own, once it has begun on the request. */
  response?: { body?: unknown };
}
