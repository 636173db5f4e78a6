import type { FormattedExecutionResult } from "graphql";
import { createClient, type ClientOptions, type SubscribePayload } from "graphql-ws";
import WebSocket from "ws";
import { eventually } from "../support/cli.js";
import { atEnd } from "../support/database.js";

export const socketUrl = (url: string) => url.replace("http", "ws");
export const bearer = (token: string) => ({ connectionParams: { authorization: `Bearer ${token}` } });
/** Settings for a server that notices changes quickly. */
export const QUICK = { PAGEBOUND_SUBSCRIPTION_POLL_MS: "10" };

/** A graphql-ws client with one socket, which does not reconnect unless told to. */
export function aSubscriber({ url }: { url: string }, options: Partial<ClientOptions> = {}) {
  const client = createClient({
    url: socketUrl(url),
    webSocketImpl: WebSocket,
    retryAttempts: 0,
    ...options,
  });
  atEnd(() => Promise.resolve(client.dispose()).catch(() => {}));

  return (query: string, variables?: Record<string, unknown>, more?: Partial<SubscribePayload>) => {
    // eslint-disable-next-line @typescript-eslint/no-explicit-any -- the shape of an inline document's reply
    const results: FormattedExecutionResult<any>[] = [];
    let ending: string | undefined;
    const stop = client.subscribe(
      { query, variables, ...more },
      {
        next: (result) => results.push(result),
        error: (why) => {
          const { code, message } = why as { code?: number; message: string };
          ending = Array.isArray(why)
            ? `${why[0].extensions?.code}: ${why[0].message}`
            : `${code ?? message}`;
        },
        complete: () => (ending ??= "complete"),
      },
    );
    let taken = 0;
    return {
      results,
      stop,
      /** The data of the next result that has not been asked for. */
      async next() {
        await eventually(() => results.length > taken || ending);
        if (results.length === taken) throw new Error(`It ended with ${ending}`);
        return results[taken++]!.data;
      },
      /** "CODE: message" for an error, or else the socket's close code. */
      ended: () => eventually(() => ending),
    };
  };
}
