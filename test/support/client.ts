import type { TypedDocumentNode } from "@graphql-typed-document-node/core";
import { print, type FormattedExecutionResult } from "graphql";

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- the shape of an inline document's reply
type Untyped = any;
type Document<Data, Variables> = TypedDocumentNode<Data, Variables> | string;

export type Client = ReturnType<typeof aClient>;

export function aClient(url: string, token?: string) {
  const headers: Record<string, string> = token ? { authorization: `Bearer ${token}` } : {};

  async function send<Data = Untyped, Variables = object>(
    document: Document<Data, Variables>,
    variables?: Variables,
  ) {
    const response = await fetch(url, {
      method: "POST",
      headers: {
        ...headers,
        "content-type": "application/json",
        accept: "application/graphql-response+json",
      },
      body: JSON.stringify({ query: typeof document === "string" ? document : print(document), variables }),
    });
    const body = (await response.json()) as FormattedExecutionResult<Data>;
    return { status: response.status, headers: response.headers, ...body };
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
