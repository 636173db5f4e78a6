import { useState, type ReactNode } from "react";
import { Heading } from "../ui/heading.js";

interface Props {
  readonly refusal: string | undefined;
  readonly onToken: (token: string) => void;
}

export function SignIn({ refusal, onToken }: Props): ReactNode {
  const [text, setText] = useState("");
  const [isMalformed, setMalformed] = useState(false);
  const problem = isMalformed ? "That is not a token. A token is three parts joined by dots." : refusal;

  function submit(): void {
    // A token copied from a terminal may be broken over lines.
    const token = text.replace(/^\s*Bearer\s|\s/gi, "");
    if (/^[\w-]+\.[\w-]+\.[\w-]+$/.test(token)) onToken(token);
    else setMalformed(true);
  }

  return (
    <form className="card sign-in" action={submit}>
      <Heading title="Sign in" />
      <p className="muted">
        Paste a token from your identity provider, or one that <code>pagebound token --staff</code> prints. It
        is kept until you close this tab.
      </p>
      <div className="field">
        <label htmlFor="token">Token</label>
        <input
          id="token"
          type="password"
          autoComplete="off"
          required
          value={text}
          onChange={({ target }) => setText(target.value)}
        />
      </div>
      {problem && (
        <p className="problem" role="alert">
          {problem}
        </p>
      )}
      <button className="primary">Sign in</button>
    </form>
  );
}
