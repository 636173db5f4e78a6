import { ApolloServer } from "@apollo/server";
import {
  ApolloServerPluginCacheControlDisabled,
  ApolloServerPluginInlineTraceDisabled,
  ApolloServerPluginLandingPageDisabled,
  ApolloServerPluginSchemaReportingDisabled,
  ApolloServerPluginUsageReportingDisabled,
} from "@apollo/server/plugin/disabled";
import type { GraphQLFormattedError, GraphQLSchema } from "graphql";
import type { Logger } from "pino";
import { overLimit, type Limits } from "../limits/limit.js";
import { Refusal } from "../refusal.js";
import type { Documents } from "./documents.js";
import { executionPlugin, type RequestContext } from "./execution-plugin.js";
import type { Respond } from "./responder.js";
import { sandbox } from "./sandbox.js";

export interface ApolloOptions {
  readonly schema: GraphQLSchema;
  readonly limits: Limits;
  readonly introspection: boolean;
  readonly documents: Documents;
  readonly respond: Respond;
  readonly logger: Logger;
  readonly onError: (code: string) => void;
}

/** Apollo speaks HTTP, parses, and keeps persisted queries. Our executor does the rest. */
export async function startApollo(options: ApolloOptions): Promise<ApolloServer<RequestContext>> {
  const { schema, limits, introspection, documents, respond, logger, onError } = options;
  const apollo = new ApolloServer<RequestContext>({
    schema,
    // The planner validates, after it has bounded the document's size.
    dangerouslyDisableValidation: true,
    parseOptions: { maxTokens: limits.PAGEBOUND_MAX_TOKENS },
    documentStore: documents,
    formatError(error) {
      const formatted = reworded(error, limits);
      onError(String(formatted.extensions?.code));
      return formatted;
    },
    includeStacktraceInErrorResponses: false,
    stopOnTerminationSignals: false,
    stringifyResult: (result) => JSON.stringify(result),
    logger,
    plugins: [
      executionPlugin(respond),
      introspection ? sandbox() : ApolloServerPluginLandingPageDisabled(),
      ApolloServerPluginCacheControlDisabled(),
      ApolloServerPluginInlineTraceDisabled(),
      ApolloServerPluginSchemaReportingDisabled(),
      ApolloServerPluginUsageReportingDisabled(),
    ],
  });
  await apollo.start();
  return apollo;
}

/** The parser reports its limits as syntax errors, and Apollo a bad persisted query as our fault. */
function reworded(error: GraphQLFormattedError, limits: Limits): GraphQLFormattedError {
  if (/^Syntax Error: Document contains more tha. \d+ tokens/.test(error.message)) {
    const finding = `The document has ${limits.PAGEBOUND_MAX_TOKENS + 1} tokens or more`;
    return overLimit(limits, "PAGEBOUND_MAX_TOKENS", finding).body;
  }
  if (error.message === "Maximum call stack size exceeded")
    return overLimit(limits, "PAGEBOUND_MAX_DEPTH", "The document is nested too deeply to parse").body;
  if (error.message === "provided sha does not match query")
    return new Refusal("BAD_REQUEST", error.message).body;
  if (error.message === "Unsupported persisted query version")
    return new Refusal("BAD_REQUEST", "A persisted query needs version 1, and a string in sha256Hash.").body;
  return error;
}
