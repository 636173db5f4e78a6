import { ApolloServer, type ApolloServerOptions, type ApolloServerPlugin } from "@apollo/server";
import {
  ApolloServerPluginCacheControlDisabled,
  ApolloServerPluginInlineTraceDisabled,
  ApolloServerPluginLandingPageDisabled,
  ApolloServerPluginSchemaReportingDisabled,
  ApolloServerPluginUsageReportingDisabled,
} from "@apollo/server/plugin/disabled";
import {
  NoSchemaIntrospectionCustomRule,
  type DocumentNode,
  type GraphQLFormattedError,
  type GraphQLSchema,
} from "graphql";
import { LRUCache } from "lru-cache";
import { overLimit, refusalFor, type Limits } from "../refusal.js";
import type { Services } from "../services.js";
import { hasIntrospection } from "../settings.js";
import { Admission } from "./admission.js";
import type { Extensions, RequestContext } from "./context.js";
import { shortened } from "./errors.js";
import { executeOperation, MOST_ERRORS, type ExecutorOptions } from "./executor.js";
import { sandbox } from "./sandbox.js";
import { createSchema, schema as ownSchema } from "./schema.js";

type Options = ApolloServerOptions<RequestContext>;

/** A syntax tree with its compiled code is some hundreds of times the size of its text, which `maxSize` counts. */
const CACHED_DOCUMENTS = { max: 500, maxSize: 500_000 };

/** Apollo reads the request, parses and validates it, calls the plugins, and has our executor run it. */
export async function startApollo(
  services: Services,
  extensions: Extensions,
): Promise<ApolloServer<RequestContext>> {
  const { settings: limits, databases, viewerOf, logger, metrics } = services;
  const { resolvers = [], globalMiddlewares = [], plugins = [] } = extensions;
  const introspection = hasIntrospection(limits);
  // A plugin may have Apollo wrap the schema's resolvers, so a server with plugins has a schema of its own too.
  const isExtended = resolvers.length + globalMiddlewares.length + plugins.length > 0;
  const schema: GraphQLSchema = isExtended ? createSchema(extensions) : ownSchema;
  const admission = new Admission(
    { schema, limits, hasMiddlewares: globalMiddlewares.length > 0 },
    introspection,
  );

  const apollo = new ApolloServer<RequestContext>({
    gateway: executorOf({ schema, limits, databases, viewerOf }, admission),
    parseOptions: { maxTokens: limits.PAGEBOUND_MAX_TOKENS },
    validationOptions: { maxErrors: MOST_ERRORS },
    // Apollo's own rule against introspection would tell users to change an option that they do not have.
    introspection: true,
    validationRules: introspection ? [] : [NoSchemaIntrospectionCustomRule],
    documentStore: documentStore(),
    formatError(error, original) {
      const formatted = admission.standInFor(original) ?? reworded(error, limits);
      metrics.errors.inc({ code: String(formatted.extensions?.code) });
      return formatted;
    },
    includeStacktraceInErrorResponses: false,
    stopOnTerminationSignals: false,
    stringifyResult: (result) => JSON.stringify(result),
    logger,
    plugins: [
      admission,
      ...(plugins as ApolloServerPlugin[]),
      introspection ? sandbox() : ApolloServerPluginLandingPageDisabled(),
      ...disabledUnlessGiven(plugins),
    ],
  });
  await apollo.start();
  return apollo;
}

/** `gateway` is Apollo's option for another executor. Ours adds limits, transactions and graphql-jit. */
function executorOf(options: ExecutorOptions, admission: Admission): NonNullable<Options["gateway"]> {
  return {
    onSchemaLoadOrUpdate(listener) {
      listener({ apiSchema: options.schema, coreSupergraphSdl: "" });
      return () => {};
    },
    load: () =>
      Promise.resolve({
        executor({ document, operation, request, context: given }) {
          const context = given as RequestContext;
          const plan = admission.planFor(document, operation);
          return executeOperation(options, plan, request.variables ?? {}, context).catch(
            (error: unknown) => ({
              errors: [refusalFor(error, context.pagebound.report)],
            }),
          );
        },
      }),
    stop: () => Promise.resolve(),
  };
}

function documentStore(): Options["documentStore"] {
  const documents = new LRUCache<string, DocumentNode>({
    ...CACHED_DOCUMENTS,
    sizeCalculation: (document) => document.loc?.source.body.length ?? 1,
  });
  return {
    get: (key) => Promise.resolve(documents.get(key)),
    set: (key, document) => Promise.resolve(void documents.set(key, document)),
    delete: (key) => Promise.resolve(documents.delete(key)),
  };
}

/** Apollo installs these by default. It refuses to start if one is both given and disabled. */
function disabledUnlessGiven(given: readonly object[]): ApolloServerPlugin[] {
  const idOf = (plugin: object): unknown => (plugin as Record<string, unknown>).__internal_plugin_id__;
  return [
    ApolloServerPluginCacheControlDisabled(),
    ApolloServerPluginInlineTraceDisabled(),
    ApolloServerPluginSchemaReportingDisabled(),
    ApolloServerPluginUsageReportingDisabled(),
  ].filter((disabled) => !given.some((plugin) => idOf(plugin) === idOf(disabled)));
}

/** The parser reports its limits as syntax errors, which only their words tell from others. */
function reworded(error: GraphQLFormattedError, limits: Limits): GraphQLFormattedError {
  if (/^Syntax Error: Document contains more tha. \d+ tokens/.test(error.message)) {
    const finding = `The document has ${limits.PAGEBOUND_MAX_TOKENS + 1} tokens or more`;
    return overLimit(limits, "PAGEBOUND_MAX_TOKENS", finding).body;
  }
  if (error.message === "Maximum call stack size exceeded")
    return overLimit(limits, "PAGEBOUND_MAX_DEPTH", "The document is nested too deeply to parse").body;
  return { ...error, message: shortened(error.message) };
}
