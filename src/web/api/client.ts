import { ApolloClient, ApolloLink, HttpLink, InMemoryCache } from "@apollo/client";
import { ErrorLink } from "@apollo/client/link/error";
import { GraphQLWsLink } from "@apollo/client/link/subscriptions";
import { OperationTypeNode } from "graphql";
import { createClient as createSocket } from "graphql-ws";
import { codeOf, explain } from "./explain.js";
import { authorization, setRefusal } from "./session.js";

/** Long enough for the next page to use the same socket. */
const IDLE_SOCKET_MS = 10_000;

export function createClient(token: string | undefined): ApolloClient {
  const watchForRefusal = new ErrorLink(({ error }) => {
    if (codeOf(error) === "UNAUTHENTICATED") setRefusal(token, explain(error));
  });
  // It connects only while something is subscribed to.
  const socket = createSocket({
    url: `${location.origin.replace(/^http/, "ws")}/graphql`,
    connectionParams: authorization(token),
    lazyCloseTimeout: IDLE_SOCKET_MS,
    retryAttempts: Infinity,
    shouldRetry: () => true,
    retryWait: (retries) => new Promise((resolve) => setTimeout(resolve, Math.min(2 ** retries, 30) * 1000)),
  });
  const transport = ApolloLink.split(
    ({ operationType }) => operationType === OperationTypeNode.SUBSCRIPTION,
    new GraphQLWsLink(socket),
    new HttpLink({ uri: "/graphql", headers: authorization(token) }),
  );
  return new ApolloClient({
    link: watchForRefusal.concat(transport),
    // A read that follows a change must not share the reply of one that began before it.
    queryDeduplication: false,
    // The cache never forgets. It would keep what others have outdated, and every row that has scrolled past.
    defaultOptions: { query: { fetchPolicy: "no-cache" }, watchQuery: { fetchPolicy: "no-cache" } },
    cache: new InMemoryCache(),
  });
}
