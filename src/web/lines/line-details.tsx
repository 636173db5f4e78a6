import { useQuery } from "@apollo/client/react";
import { useState, type ReactNode } from "react";
import { LineDetailsDocument } from "../generated/operations.js";
import { Facts } from "../ui/facts.js";
import { Awaited, Failure } from "../ui/states.js";

/** A short list that only grows, so Apollo's cache joins its pages. */
export function LineDetails({ id }: { readonly id: string }): ReactNode {
  const query = useQuery(LineDetailsDocument, { variables: { id } });
  const [moreError, setMoreError] = useState<unknown>();
  const details = query.data?.node?.__typename === "OrderLine" ? query.data.node.details : undefined;
  if (!details?.edges.length) return !query.loading && <Awaited query={query} what="the details" />;

  function showMore(): void {
    setMoreError(undefined);
    query.fetchMore({ variables: { after: details?.pageInfo.endCursor } }).catch(setMoreError);
  }

  return (
    <>
      <Facts facts={details.edges.map(({ node }) => [node.name, node.value || "—"])} />
      {moreError ? (
        <Failure error={moreError} retry={showMore} />
      ) : (
        details.pageInfo.hasNextPage && (
          <button type="button" onClick={showMore}>
            More details
          </button>
        )
      )}
    </>
  );
}
