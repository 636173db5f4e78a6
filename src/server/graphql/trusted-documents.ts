import { readdir, readFile } from "node:fs/promises";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { sortExecutableDocument } from "@graphql-tools/documents";
import { Kind, parse, print, separateOperations, visit, type DocumentNode } from "graphql";
import { LRUCache } from "lru-cache";
import { z } from "zod";
import { Refusal } from "../refusal.js";
import type { Settings } from "../settings.js";

/** The same folder from src and from dist. */
const ORDER_BROWSER = fileURLToPath(new URL("../../../src/web", import.meta.url));

const manifestSchema = z.record(z.string(), z.string());

/** The parts of a request that say which document to run, as the client sent them. */
export interface DocumentRequest {
  readonly query?: unknown;
  readonly documentId?: unknown;
  readonly doc_id?: unknown;
  readonly extensions?: unknown;
}

interface Extensions {
  readonly documentId?: unknown;
  readonly persistedQuery?: { readonly sha256Hash?: unknown };
}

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

  /** The text of the document that a request names by its id, if it does. Throws if the request may not run. */
  textFor({ query, documentId, doc_id, extensions }: DocumentRequest): string | undefined {
    if (typeof query === "string" && query !== "") {
      if (!this.settings.PAGEBOUND_TRUSTED_ONLY || this.#trusts(query)) return undefined;
      throw new Refusal("FORBIDDEN", "This server runs only trusted documents (PAGEBOUND_TRUSTED_ONLY).");
    }
    const more = extensionsIn(extensions);
    const id = documentId ?? doc_id ?? more?.documentId;
    const wanted = id ?? more?.persistedQuery?.sha256Hash;
    const text = typeof wanted === "string" ? this.#byId.get(wanted) : undefined;
    // An unknown hash is left to Apollo, which has the client send the text.
    if (text !== undefined || id === undefined || id === null) return text;
    throw new Refusal("BAD_REQUEST", "No trusted document has this id (PAGEBOUND_TRUSTED_DOCUMENTS).");
  }

  async #addManifest(file: string): Promise<void> {
    const manifest = manifestSchema.safeParse(JSON.parse(await readFile(file, "utf8")));
    if (!manifest.success) throw new Error("It must be a JSON object from each id to its document's text.");
    for (const [id, text] of Object.entries(manifest.data)) {
      try {
        this.#forms.add(normalForm(parse(text)));
      } catch (error) {
        throw new Error(`The document "${id}" is not GraphQL. ${(error as Error).message}`, { cause: error });
      }
      if ((this.#byId.get(id) ?? text) !== text)
        throw new Error(`An earlier manifest has another document with the id "${id}".`);
      this.#byId.set(id, text);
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

/** In a GET, they are JSON text. Apollo reports text that is not JSON. */
function extensionsIn(extensions: unknown): Extensions | null | undefined {
  try {
    return (typeof extensions === "string" ? JSON.parse(extensions) : extensions) as Extensions | null;
  } catch {
    return undefined;
  }
}

/** Each operation, with the fragments that it uses. */
async function orderBrowsersDocuments(): Promise<DocumentNode[]> {
  const files = (await readdir(ORDER_BROWSER, { recursive: true })).filter((name) =>
    name.endsWith(".graphql"),
  );
  const texts = await Promise.all(files.map((name) => readFile(path.join(ORDER_BROWSER, name), "utf8")));
  return Object.values(separateOperations(parse(texts.join("\n"))));
}
