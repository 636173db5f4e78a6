import { use, useState, type ReactNode } from "react";
import { explain, explainReply } from "../api/explain.js";
import { authorization, TokenContext } from "../api/session.js";
import { orderPath } from "./paths.js";

/** Time for the browser to start on the file before its address is withdrawn. */
const KEEP_URL_MS = 60_000;

/** A link streams to disk, but cannot carry a token. With one, the page fetches the file and hands it over. */
export function CsvDownload({ number }: { readonly number: string }): ReactNode {
  const token = use(TokenContext);
  const [isBusy, setBusy] = useState(false);
  const [problem, setProblem] = useState<string>();
  const url = `${orderPath(number)}/lines.csv`;

  async function download(): Promise<void> {
    if (isBusy) return;
    setBusy(true);
    setProblem(undefined);
    try {
      const response = await fetch(url, { headers: authorization(token) });
      if (response.ok) await save(response);
      else setProblem(explainReply(response.status, await response.text()));
    } catch (error) {
      setProblem(explain(error));
    }
    setBusy(false);
  }

  if (!token) {
    return (
      <a className="button" href={url} download>
        Download CSV
      </a>
    );
  }
  return (
    <>
      <button type="button" aria-disabled={isBusy} onClick={() => void download()}>
        {isBusy ? "Downloading…" : "Download CSV"}
      </button>
      {problem && (
        <p className="problem" role="alert">
          {problem}
        </p>
      )}
    </>
  );
}

async function save(response: Response): Promise<void> {
  const link = document.createElement("a");
  link.download = /filename="(.+?)"/.exec(response.headers.get("content-disposition") ?? "")?.[1] ?? "";
  link.href = URL.createObjectURL(await response.blob());
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), KEEP_URL_MS);
}
