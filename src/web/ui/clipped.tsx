import { useEffect, useRef, useState, type ReactNode } from "react";
import { Link } from "react-router";

interface Props {
  readonly text: string | null;
  /** Makes the text a link. */
  readonly to?: string;
}

/** Users' text on one line. If it does not fit, it ends in an ellipsis and a button that shows it whole. */
export function Clipped({ text, to }: Props): ReactNode {
  const line = useRef<HTMLElement>(null);
  const [isCut, setCut] = useState(false);
  const [isOpen, setOpen] = useState(false);

  useEffect(() => {
    const element = line.current;
    if (!element || isOpen) return;
    const observer = new ResizeObserver(() => {
      // Against the room without the button, or else the button would keep itself in place.
      setCut(element.scrollWidth > (element.parentElement?.clientWidth ?? 0) + 1);
    });
    observer.observe(element);
    return () => observer.disconnect();
  }, [text, isOpen]);

  if (text === null) return <span className="muted">—</span>;
  return (
    <span className={isOpen ? "clipped open" : "clipped"}>
      <bdi ref={line} title={isCut && !isOpen ? text : undefined}>
        {to ? <Link to={to}>{text}</Link> : text}
      </bdi>
      {isCut && (
        <button
          type="button"
          className="disclosure"
          aria-label="Show the whole text"
          aria-expanded={isOpen}
          onClick={() => setOpen(!isOpen)}
        />
      )}
    </span>
  );
}
