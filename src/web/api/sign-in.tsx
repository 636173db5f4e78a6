import { useQuery, useReactiveVar } from "@apollo/client/react";
import { useEffect, useState, type ReactNode } from "react";
import { Field } from "../form/field.js";
import { ViewerDocument } from "../generated/operations.js";
import { Problem } from "../ui/states.js";
import { Clipped, Heading } from "../ui/text.js";
import { codeOf } from "./explain.js";
import { accept, sessionVar, signIn, signOut } from "./session.js";

const ASK_AGAIN_MS = 1000;

export function SignIn(): ReactNode {
  const { refusal, viewer } = useReactiveVar(sessionVar);
  const [text, setText] = useState("");
  const [isMalformed, setMalformed] = useState(false);

  function submit(): void {
    // A token copied from a terminal may be broken over lines.
    const token = text.replace(/^\s*Bearer\s|\s/gi, "");
    if (/^[\w-]+\.[\w-]+\.[\w-]+$/.test(token)) signIn(token);
    else setMalformed(true);
  }

  return (
    <form className={viewer ? "stack" : "card stack sign-in"} action={submit}>
      {viewer ? <p>Your work is kept if the new token is yours.</p> : <Heading title="Sign in" />}
      <p className="muted">
        Paste a token from your identity provider, or one that <code>npx pagebound token --staff</code>{" "}
        prints. It is kept until you close this tab.
      </p>
      <Field label="Token" input="password" required value={text} onChange={setText} />
      <Problem>
        {isMalformed ? "That is not a token. A token is three parts joined by dots." : refusal}
      </Problem>
      <button className="primary">Sign in</button>
    </form>
  );
}

/** Asks the server whose the token is, and goes on asking until it has an answer. */
export function SignedInAs({ token }: { readonly token: string }): ReactNode {
  const { viewer } = useReactiveVar(sessionVar);
  const { data, error, refetch } = useQuery(ViewerDocument);
  useEffect(() => {
    if (data) return accept(token, data.viewer.isStaff);
    if (!error || codeOf(error) === "FORBIDDEN" || codeOf(error) === "UNAUTHENTICATED") return;
    const timer = setTimeout(() => void refetch().catch(() => {}), ASK_AGAIN_MS);
    return () => clearTimeout(timer);
  }, [token, data, error, refetch]);

  const role = viewer?.isStaff ? "staff" : "customer";
  return (
    <>
      <p className="muted viewer">
        {viewer && <Clipped text={`Signed in as ${viewer.name ? `${viewer.name} (${role})` : role}`} />}
      </p>
      <button type="button" className="quiet" onClick={signOut}>
        Sign out
      </button>
    </>
  );
}
