import { useEffect, useRef, type ReactNode } from "react";

/** Names the page and the tab. It takes the focus, as a page that the browser had loaded would. */
export function Heading({ title }: { readonly title: string }): ReactNode {
  const heading = useRef<HTMLHeadingElement>(null);
  useEffect(() => heading.current?.focus(), []);
  return (
    <h1 ref={heading} tabIndex={-1}>
      <title>{`${title} · Pagebound`}</title>
      <bdi>{title}</bdi>
    </h1>
  );
}
