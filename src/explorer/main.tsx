import { GraphiQL, type GraphiQLProps } from "graphiql";
import "graphiql/style.css";
import { getOperationAST, OperationTypeNode, parse } from "graphql";
import { createClient } from "graphql-ws";
import { createRoot } from "react-dom/client";
import { keepAccessible } from "./access.js";
import "./contrast.css";
import "./phone.css";
import { EXAMPLES } from "./examples.js";

const needsToken = document.documentElement.dataset.auth === "on";

const fetcher: GraphiQLProps["fetcher"] = async (request, options) => {
  const headers = new Headers(options?.headers);
  headers.set("content-type", "application/json");
  // The schema can be read with no token, but not with a blank one.
  if (headers.get("authorization") === "Bearer") headers.delete("authorization");
  // Just after a change of tab, GraphiQL still has the other tab's operation name.
  const operationName = request.query.includes(request.operationName ?? "") ? request.operationName : null;
  if (isSubscription(request.query, operationName)) {
    const url = `${location.origin.replace("http", "ws")}/graphql`;
    const socket = createClient({ url, connectionParams: Object.fromEntries(headers), retryAttempts: 0 });
    const results = socket.iterate({ ...request, operationName });
    const next = results.next.bind(results);
    return Object.assign(results, { next: () => next().catch(explain) });
  }
  const body = JSON.stringify({ ...request, operationName });
  const response = await fetch("/graphql", { method: "POST", headers, body });
  return (await response.json()) as object;
};

/** GraphiQL's own parse of the query may also be the other tab's. */
function isSubscription(query: string, operationName: string | null | undefined): boolean {
  try {
    return getOperationAST(parse(query), operationName)?.operation === OperationTypeNode.SUBSCRIPTION;
  } catch {
    // The server says what is wrong with it.
    return false;
  }
}

/** A socket fails with an event, which GraphiQL would show as `{ "isTrusted": true }`. */
function explain(failure: unknown): never {
  if (!(failure instanceof Event)) throw failure;
  const reason = failure instanceof CloseEvent ? failure.reason : "";
  const message = `The connection to the server was lost. Run the subscription again. ${reason}`.trim();
  throw Object.assign(new Error(message), { stack: undefined });
}

const root = document.getElementById("root");
if (root) {
  createRoot(root).render(
    <GraphiQL
      fetcher={fetcher}
      defaultTabs={EXAMPLES.map((query) => ({ query }))}
      defaultHeaders={needsToken ? '{ "authorization": "Bearer " }' : undefined}
      defaultEditorToolsVisibility={needsToken ? "headers" : undefined}
    >
      <GraphiQL.Logo>
        <h1>GraphiQL</h1>
      </GraphiQL.Logo>
    </GraphiQL>,
  );
  keepAccessible(root);
}
