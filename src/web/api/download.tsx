import { useReactiveVar } from "@apollo/client/react";
import { useState, type ReactNode } from "react";
import { Problem } from "../ui/states.js";
import { explain, explainReply } from "./explain.js";
import { fetchWithToken, sessionVar } from "./session.js";

interface Props {
  readonly path: "/orders.csv" | "/lines.csv";
  /** The number of the one order to keep to. */
  readonly order?: string;
  /** The list's own variables, so the file has the rows that it shows, in their order. */
  readonly filter?: object;
  readonly orderBy: readonly object[];
}

/** A link cannot carry a token, and `fetch` would hold the file in memory. A form does the one and not the other. */
export function Download({ path, order, filter = {}, orderBy }: Props): ReactNode {
  const { token } = useReactiveVar(sessionVar);
  const [problem, setProblem] = useState<string>();
  const query = {
    ...(order && { order }),
    filter: JSON.stringify(filter),
    orderBy: JSON.stringify(orderBy),
    excel: "true",
  };
  const url = `${path}?${new URLSearchParams(query)}`;

  // A refused form would leave the page, so ask first.
  async function download(form: HTMLFormElement): Promise<void> {
    setProblem(undefined);
    if ((await fetchWithToken(url, { method: "HEAD" })).ok) return form.submit();
    const reply = await fetchWithToken(url);
    if (!reply.ok) return setProblem(explainReply(reply.status, await reply.text()));
    await reply.body?.cancel();
    form.submit();
  }

  if (!token) {
    return (
      <a className="button" href={url} download>
        Download CSV
      </a>
    );
  }
  return (
    <form
      className="actions"
      method="post"
      action={url}
      onSubmit={(event) => {
        event.preventDefault();
        download(event.currentTarget).catch((error) => setProblem(explain(error)));
      }}
    >
      <Problem>{problem}</Problem>
      <input type="hidden" name="access_token" value={token} />
      <button>Download CSV</button>
    </form>
  );
}
