import type { GraphQLRequest } from "@apollo/server";
import { sortExecutableDocument } from "@graphql-tools/documents";
import { Kind, parse, print, separateOperations, visit, type DocumentNode } from "graphql";
import { LRUCache } from "lru-cache";
import { hash } from "node:crypto";
import { readdir, readFile } from "node:fs/promises";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { z } from "zod";
import { overLimit, Refusal } from "../refusal.js";
import type { Settings } from "../settings.js";

/** The same folder from src and from dist. */
const ORDER_BROWSER = fileURLToPath(new URL("../../../src/web", import.meta.url));

/** Relay and Code Generator write an object from each id to its text. Apollo's tool writes a list of operations. */
const manifestSchema = z.union([
  z
    .object({ operations: z.array(z.object({ id: z.string(), body: z.string() })) })
    .transform(({ operations }) => operations.map(({ id, body }) => [id, body] as const)),
  z.record(z.string(), z.string()).transform((texts) => Object.entries(texts)),
]);

const parametersSchema = z.object(
  {
    query: z.string("query must be a string").nullish(),
    operationName: z.string("operationName must be a string").nullish(),
    variables: anObject("variables"),
    extensions: anObject("extensions"),
    documentId: z.unknown().optional(),
    doc_id: z.unknown().optional(),
  },
  "The request must be a JSON object",
);

function anObject(name: string): z.ZodType<Record<string, unknown> | null | undefined> {
  const isObject = (value: unknown): boolean => typeof value === "object" && !Array.isArray(value);
  return z.custom<Record<string, unknown>>(isObject, `${name} must be an object`).nullish();
}

/** A request as Apollo takes it. Without a `query`, it has the hash of one that Apollo may remember. */
export type Operation = Pick<GraphQLRequest, "query" | "operationName" | "variables" | "extensions">;

/** The documents of the manifests, by id. With PAGEBOUND_TRUSTED_ONLY, these and the order browser's are all that run. */
export class TrustedDocuments {
  readonly #byId = new Map<string, string>();
  /** The normal form of each trusted document. */
  readonly #forms = new Set<string>();
  /** Texts that have been found to be trusted, and need not be parsed again. */
  readonly #recognised = new LRUCache<string, true>({
    maxSize: 2_000_000,
    sizeCalculation: (_, text) => text.length,
  });

  private constructor(private readonly settings: Settings) {}

  static async load(settings: Settings): Promise<TrustedDocuments> {
    const trusted = new TrustedDocuments(settings);
    for (const file of settings.PAGEBOUND_TRUSTED_DOCUMENTS) {
      await trusted.#addManifest(file).catch((error: Error) => {
        throw new Error(`PAGEBOUND_TRUSTED_DOCUMENTS: cannot use ${file}. ${error.message}`);
      });
    }
    if (settings.PAGEBOUND_TRUSTED_ONLY)
      for (const document of await orderBrowsersDocuments()) trusted.#forms.add(normalForm(document));
    return trusted;
  }

  /** What a client has asked for, over HTTP or a socket, with the text of a document that it names by id. Throws if it may not run. */
  operationOf(parameters: unknown): Operation {
    const { data, error } = parametersSchema.safeParse(parameters);
    if (error) throw malformed(`${error.issues[0]?.message}.`);
    // GraphQL over HTTP takes null and the empty string for absent.
    const { query, operationName, variables } = data;
    const extensions = data.extensions ?? {};
    const rest = { ...(operationName && { operationName }), ...(variables && { variables }) };
    const { persistedQuery, ...others } = extensions;
    const { version, sha256Hash } = (persistedQuery ?? {}) as Record<string, unknown>;
    if (persistedQuery && typeof sha256Hash !== "string")
      throw malformed("A persisted query needs a string in sha256Hash.");

    if (query) this.#admit(query);
    const id = data.documentId || data.doc_id || extensions.documentId;
    const trusted = query ? undefined : this.#textOf(id || sha256Hash);
    if (trusted) return { ...rest, query: trusted, extensions: others };
    if (id && !query)
      throw new Refusal("BAD_REQUEST", "No trusted document has this id (PAGEBOUND_TRUSTED_DOCUMENTS).");
    if (!persistedQuery && !query) throw malformed("The request needs a query, or a trusted document's id.");
    if (persistedQuery && version !== 1) throw malformed("A persisted query needs version 1.");
    if (persistedQuery && query && sha256Hash !== hash("sha256", query)) {
      // A manifest's id need not be the hash of the text as the client prints it.
      if (this.#textOf(sha256Hash)) return { ...rest, query, extensions: others };
      throw malformed("sha256Hash is not the hash of the query.");
    }
    return { ...rest, ...(query && { query }), extensions };
  }

  #textOf(id: unknown): string | undefined {
    return typeof id === "string" ? (this.#byId.get(id) ?? this.#byId.get(`sha256:${id}`)) : undefined;
  }

  #admit(query: string): void {
    // Before any parsing. Comments, blank lines and long names take time but count as few tokens.
    if (query.length > this.settings.PAGEBOUND_MAX_DOCUMENT_LENGTH)
      throw overLimit(
        this.settings,
        "PAGEBOUND_MAX_DOCUMENT_LENGTH",
        `The document has ${query.length} characters`,
      );
    if (this.settings.PAGEBOUND_TRUSTED_ONLY && !this.#trusts(query))
      throw new Refusal("FORBIDDEN", "This server runs only trusted documents (PAGEBOUND_TRUSTED_ONLY).");
  }

  async #addManifest(file: string): Promise<void> {
    const manifest = manifestSchema.safeParse(JSON.parse(await readFile(file, "utf8")));
    if (!manifest.success)
      throw new Error("It must be a JSON object from each id to its document's text, or Apollo's manifest.");
    for (const [id, text] of manifest.data) {
      try {
        this.#forms.add(normalForm(parse(text)));
      } catch (error) {
        throw new Error(`The document "${id}" is not GraphQL. ${(error as Error).message}`, { cause: error });
      }
      if ((this.#byId.get(id) ?? text) !== text)
        throw new Error(`An earlier manifest has another document with the id "${id}".`);
      this.#byId.set(id, text).set(`sha256:${hash("sha256", text)}`, text);
    }
  }

  #trusts(text: string): boolean {
    if (this.#recognised.get(text)) return true;
    try {
      const document = parse(text, { maxTokens: this.settings.PAGEBOUND_MAX_TOKENS, noLocation: true });
      if (!this.#forms.has(normalForm(document))) return false;
    } catch {
      return false;
    }
    this.#recognised.set(text, true);
    return true;
  }
}

/** A document without what clients change as they send it: its layout, the order of its parts, and `__typename`. */
function normalForm(document: DocumentNode): string {
  const bare = visit(document, {
    [Kind.FIELD]: ({ name, alias }) => (name.value === "__typename" && !alias ? null : undefined),
  });
  // Code Generator sorts the documents of its manifest with this. Mutations keep their order.
  return print(sortExecutableDocument(bare));
}

function malformed(message: string): Refusal {
  return new Refusal("BAD_REQUEST", message, {}, 422);
}

/** Each operation, with the fragments that it uses. The order browser also sends its queries as subscriptions. */
async function orderBrowsersDocuments(): Promise<DocumentNode[]> {
  const files = (await readdir(ORDER_BROWSER, { recursive: true })).filter((name) =>
    name.endsWith(".graphql"),
  );
  const texts = await Promise.all(files.map((name) => readFile(path.join(ORDER_BROWSER, name), "utf8")));
  const text = texts.join("\n");
  return [text, text.replace(/^query /gm, "subscription ")].flatMap((all) =>
    Object.values(separateOperations(parse(all))),
  );
}
