import type { ApolloServerPlugin } from "@apollo/server";
import { ApolloServerPluginLandingPageLocalDefault } from "@apollo/server/plugin/landingPage/default";

export const OPENING_QUERY = `# For the next page, pass endCursor as "after". Or jump: add page: 19980.
query BigOrder($after: String) {
  order(number: "BIG-1") {
    number
    total
    orderLines(first: 50, after: $after) {
      totalCount
      pageInfo {
        hasNextPage
        endCursor
      }
      nodes {
        lineNumber
        quantity
        unitPrice
        product {
          name
        }
      }
    }
  }
}
`;

export function sandbox(): ApolloServerPlugin {
  return ApolloServerPluginLandingPageLocalDefault({
    document: OPENING_QUERY,
    embed: { runTelemetry: false },
  });
}
