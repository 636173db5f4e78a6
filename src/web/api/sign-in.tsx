import { useState, type ReactNode } from "react";
import { Field } from "../form/field.js";
import { Heading } from "../ui/heading.js";
import { Problem } from "../ui/states.js";

interface Props {
  readonly refusal: string | undefined;
  readonly onToken: (token: string) => void;
}

export function SignIn({ refusal, onToken }: Props): ReactNode {
  const [text, setText] = useState("");
  const [isMalformed, setMalformed] = useState(false);

  function submit(): void {
    // A token copied from a terminal may be broken over lines.
    const token = text.replace(/^\s*Bearer\s|\s/gi, "");
    if (/^[\w-]+\.[\w-]+\.[\w-]+$/.test(token)) onToken(token);
    else setMalformed(true);
  }

  return (
    <form className="card stack sign-in" action={submit}>
      <Heading title="Sign in" />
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
