import { request, type IncomingMessage } from "node:http";
import { json } from "node:stream/consumers";
import type { TypedDocumentNode } from "@graphql-typed-document-node/core";
import { print, type DocumentNode, type FormattedExecutionResult } from "graphql";

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- the shape of an inline document's reply
type Untyped = any;
type Document<Data, Variables> = TypedDocumentNode<Data, Variables> | string;

export type Client = ReturnType<typeof aClient>;

export function aClient(url: string, token?: string, more: Record<string, string> = {}) {
  const headers = token ? { ...more, authorization: `Bearer ${token}` } : more;

  async function send<Data = Untyped, Variables = object>(
    document: Document<Data, Variables>,
    variables?: Variables,
  ) {
    const query = typeof document === "string" ? document : textOf(document);
    const response = await post(url, headers, JSON.stringify({ query, variables }));
    const body = (await json(response)) as FormattedExecutionResult<Data>;
    return {
      status: response.statusCode!,
      headers: new Headers(response.headers as Record<string, string>),
      ...body,
    };
  }

  const get = (path: string, init?: RequestInit) => fetch(new URL(path, url), { headers, ...init });

  return {
    send,
    get,
    /** The data, or else it throws. */
    async query<Data = Untyped, Variables = object>(
      document: Document<Data, Variables>,
      variables?: Variables,
    ) {
      const { data, errors } = await send(document, variables);
      if (errors) throw new Error(JSON.stringify(errors));
      return data as Data;
    },
    /** Each error as "CODE: message". */
    async errors<Variables = object>(document: Document<unknown, Variables>, variables?: Variables) {
      const { errors = [] } = await send(document, variables);
      return errors.map(({ extensions, message }) => `${extensions?.code}: ${message}`);
    },
    async gauge(name: string) {
      const metrics = await (await get("/metrics")).text();
      return Number(new RegExp(`^pagebound_${name} (.+)$`, "m").exec(metrics)?.[1]);
    },
  };
}

const texts = new WeakMap<DocumentNode, string>();

function textOf(document: DocumentNode) {
  if (!texts.has(document)) texts.set(document, print(document));
  return texts.get(document)!;
}

/** The property tests send thousands of these, and `fetch` would take longer over each than the server does. */
function post(url: string, given: Record<string, string>, body: string) {
  const headers = {
    ...given,
    "content-type": "application/json",
    accept: "application/graphql-response+json",
  };
  return new Promise<IncomingMessage>((resolve, reject) =>
    request(url, { method: "POST", headers }, resolve).on("error", reject).end(body),
  );
}
