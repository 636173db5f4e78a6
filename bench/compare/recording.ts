import { createHash } from "node:crypto";
import { crc32 } from "node:zlib";
import type { Exchange } from "../support/replay.js";
import type { ServerProcess } from "../support/server-process.js";
import type { Dialect, ListQuestion, Question } from "./dialects.js";

export interface Page {
  readonly edges: readonly { readonly node: ListQuestion["only"] }[];
  readonly pageInfo: { readonly hasNextPage: boolean; readonly endCursor: string };
}

/** The requests that a workload makes of one server, and what came back. */
export class Recording {
  readonly script: Exchange[] = [];
  /** Edges of the outermost connection. */
  edges = 0;
  readonly #server: ServerProcess;
  readonly #dialect: Dialect;
  readonly #rows = createHash("sha256");
  readonly #json = createHash("sha256");

  constructor(server: ServerProcess, dialect: Dialect) {
    this.#server = server;
    this.#dialect = dialect;
  }

  async ask(question: Question): Promise<Page> {
    const { origin, headers } = this.#server;
    const body = JSON.stringify(this.#dialect(question));
    const response = await fetch(`${origin}/graphql`, { method: "POST", headers, body });
    const reply = Buffer.from(await response.arrayBuffer());
    const { data, errors } = response.ok ? JSON.parse(reply.toString()) : { data: null, errors: true };
    const added = data?.added && asPage(data.added);
    const page: Page | undefined = added ?? data?.orders ?? data?.order?.orderLines;
    if (errors || !page) throw new Error(`${body} was answered with: ${reply.toString("utf8", 0, 1000)}`);
    this.script.push({ body, checksum: crc32(reply) });
    this.edges += page.edges.length;
    this.#rows.update(JSON.stringify(added ?? data, comparable));
    this.#json.update(JSON.stringify(data));
    return page;
  }

  /** Equal for servers whose ids and cursors are the same too. */
  get json(): string {
    return this.#json.copy().digest("hex");
  }

  /** Equal for servers that returned the same rows, counts and page flags. */
  get rows(): string {
    return this.#rows.copy().digest("hex");
  }
}

/** Each server wraps a new line in its own way. */
function asPage(payload: { edges?: object[]; node?: object }): object {
  return { edges: payload.edges ?? [{ node: payload.node ?? payload }] };
}

/** Each server spells ids, cursors and decimals in its own way, and one adds a label. */
function comparable(key: string, value: unknown): unknown {
  if (key === "label") return undefined;
  if (key === "id" || key === "cursor" || key === "endCursor") return typeof value;
  return key === "quantity" || key === "unitPrice" || key === "total" ? Number(value) : value;
}

/** All must have returned the reference's rows, and the floor its ids and cursors too. */
export function checkAgreement(reference: Recording, name: string, other: Recording): void {
  if (other.rows !== reference.rows) throw new Error(`${name} and pagebound returned different rows.`);
  if (name === "floor" && other.json !== reference.json)
    throw new Error("The floor no longer writes the JSON that pagebound does.");
}
