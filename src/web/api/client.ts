import { ApolloClient, CombinedGraphQLErrors, HttpLink, InMemoryCache } from "@apollo/client";
import { ErrorLink } from "@apollo/client/link/error";
import { relayStylePagination } from "@apollo/client/utilities";
import { authorization } from "./session.js";

export function createClient(token: string | undefined, onRefused: (why: string) => void): ApolloClient {
  const watchForRefusal = new ErrorLink(({ error }) => {
    const refusal = CombinedGraphQLErrors.is(error)
      ? error.errors.find(({ extensions }) => extensions?.code === "UNAUTHENTICATED")
      : undefined;
    if (refusal) onRefused(refusal.message);
  });
  return new ApolloClient({
    link: watchForRefusal.concat(new HttpLink({ uri: "/graphql", headers: authorization(token) })),
    // Tables show one numbered page at a time. Only a line's details grow as a list.
    cache: new InMemoryCache({
      typePolicies: { OrderLine: { fields: { details: relayStylePagination() } } },
    }),
  });
}
