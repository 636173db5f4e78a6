import { useQuery } from "@apollo/client/react";
import { useState, type ReactNode } from "react";
import { LineDetailsDocument, type LineRowFragment } from "../generated/operations.js";
import { Facts, type Fact } from "../ui/facts.js";
import { Failure, Loading } from "../ui/states.js";

export function LineDetails({ line: { id, product } }: { readonly line: LineRowFragment }): ReactNode {
  const { data, loading, error, refetch, fetchMore } = useQuery(LineDetailsDocument, { variables: { id } });
  const [moreError, setMoreError] = useState<unknown>();
  const details = data?.node?.__typename === "OrderLine" ? data.node.details : undefined;

  function showMore(): Promise<unknown> {
    setMoreError(undefined);
    return fetchMore({ variables: { after: details?.pageInfo.endCursor } }).catch(setMoreError);
  }

  function rest(): ReactNode {
    if (loading) return <Loading what="details" />;
    if (error) return <Failure error={error} retry={() => refetch()} />;
    if (moreError) return <Failure error={moreError} retry={showMore} />;
    if (!details?.edges.length) return <p className="muted">This line has no further details.</p>;
    return (
      details.pageInfo.hasNextPage && (
        <button type="button" onClick={() => void showMore()}>
          More details
        </button>
      )
    );
  }

  return (
    <>
      <Facts
        facts={[
          ["SKU", product.sku],
          ["Category", product.category ?? "—"],
          ["Tags", product.tags.join(", ") || "—"],
          ...(details?.edges ?? []).map(({ node }): Fact => [node.name, node.value]),
        ]}
      />
      {rest()}
    </>
  );
}
