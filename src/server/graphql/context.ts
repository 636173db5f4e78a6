import type { ApolloServerPlugin } from "@apollo/server";
import type { BuildSchemaOptions } from "type-graphql";
import type { Context as GraphContext } from "../../api/context.js";
import type { Caller, Identity } from "../auth/tokens.js";
import type { PendingRequest } from "../callers.js";
import type { Measure } from "../limits.js";
import type { Report } from "../logging.js";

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
export interface RequestContext {
  readonly caller: Caller | undefined;
  db?: Context["db"];
  viewer?: Context["viewer"];
  readonly pagebound: RequestDetails;
}

export interface RequestDetails {
  readonly pending: PendingRequest;
  readonly idempotencyKey?: string;
  /** That of a reply over HTTP. */
  readonly mediaType?: string;
  /** Set when a subscription runs. */
  readonly live?: Dependencies;
  readonly report: Report;
  /** Apollo's own, once it has begun on the request. */
  response?: { body?: unknown };
}

/** What a run of a subscription has read, and so which changes may alter its result. */
export interface Dependencies {
  /** Its document, which the client may have named by a hash. */
  source?: string;
  plan?: { readonly measure: Measure; readonly usesExtensions: boolean };
  /** The order at its root, once that is found. */
  orderId?: bigint;
}
