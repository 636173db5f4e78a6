import type { ApolloServerOptions, BaseContext } from "@apollo/server";
import type { DocumentNode } from "graphql";
import { LRUCache } from "lru-cache";
import type { Operation } from "./executor.js";

type DocumentStore = NonNullable<ApolloServerOptions<BaseContext>["documentStore"]>;
type Request = Pick<Operation, "document" | "operationName" | "variables">;

/** A syntax tree with its compiled code is some hundreds of times the size of its text. */
const CACHED = { max: 500, maxSize: 500_000 };

/** The documents that Apollo has parsed, by its own keys and by their text. */
export class Documents implements DocumentStore {
  readonly #keys = new Map<string, string>();
  readonly #documents = new LRUCache<string, DocumentNode>({
    ...CACHED,
    sizeCalculation: (document) => textOf(document).length,
    onInsert: (document, key) => this.#keys.set(textOf(document), key),
    dispose: (document) => this.#keys.delete(textOf(document)),
  });

  get(key: string): Promise<DocumentNode | undefined> {
    return Promise.resolve(this.#documents.get(key));
  }

  set(key: string, document: DocumentNode): Promise<void> {
    return Promise.resolve(void this.#documents.set(key, document));
  }

  delete(key: string): Promise<boolean> {
    return Promise.resolve(this.#documents.delete(key));
  }

  /** What a POST's body asks, if its document is here and it is well formed. Apollo then has nothing to add. */
  knownRequest(body: unknown): Request | undefined {
    if (!isRecord(body)) return undefined;
    const key = typeof body.query === "string" ? this.#keys.get(body.query) : undefined;
    const document = key && this.#documents.get(key);
    const operationName = body.operationName ?? "";
    const variables = body.variables ?? {};
    const extensions = body.extensions ?? {};
    if (!document || typeof operationName !== "string" || !isRecord(variables)) return undefined;
    if (!isRecord(extensions) || extensions.persistedQuery) return undefined;
    return { document, operationName: operationName || undefined, variables };
  }
}

function textOf(document: DocumentNode): string {
  return document.loc?.source.body ?? " ";
}

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}
