import type { ReactNode } from "react";
import { Link, type To } from "react-router";

interface Props {
  readonly text: string | null | undefined;
  /** Makes the text a link. */
  readonly to?: To;
}

/** Users' text on one line, with an ellipsis if it does not fit. The page that it belongs to shows it whole. */
export function Clipped({ text, to }: Props): ReactNode {
  if (!text) return <span className="muted">—</span>;
  const shared = { className: "clipped", title: text, dir: "auto", children: text };
  return to ? <Link to={to} {...shared} /> : <span {...shared} />;
}
