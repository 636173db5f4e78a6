import { ApolloClient, HttpLink, InMemoryCache } from "@apollo/client";
import { ErrorLink } from "@apollo/client/link/error";
import { relayStylePagination } from "@apollo/client/utilities";
import { codeOf, explain } from "./explain.js";
import { authorization } from "./session.js";

export function createClient(token: string | undefined, onRefused: (why: string) => void): ApolloClient {
  const watchForRefusal = new ErrorLink(({ error }) => {
    if (codeOf(error) === "UNAUTHENTICATED") onRefused(explain(error));
  });
  return new ApolloClient({
    link: watchForRefusal.concat(new HttpLink({ uri: "/graphql", headers: authorization(token) })),
    // The cache never forgets, so the queries that others can outdate, or that scroll through a million rows, pass it by.
    cache: new InMemoryCache({
      typePolicies: { OrderLine: { fields: { details: relayStylePagination() } } },
    }),
  });
}
