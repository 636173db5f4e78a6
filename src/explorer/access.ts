/** Mends GraphiQL's markup for screen readers and keyboards, whenever it is drawn. */
export function keepAccessible(root: Element): void {
  const all = (selector: string): NodeListOf<HTMLElement> => root.querySelectorAll(selector);
  new MutationObserver(() => {
    for (const box of all("textarea:not([aria-label])"))
      box.ariaLabel = box.closest("[aria-label]")?.ariaLabel ?? null;
    for (const scroller of all('.CodeMirror-scroll[tabindex="-1"]')) scroller.tabIndex = 0;
    // A tab's role hides the buttons inside it, the one that closes it too. As a plain list they are all announced.
    for (const part of all("[role=tablist], [role=tab]")) part.role = null;
    for (const tab of all(".graphiql-tab[aria-selected]")) {
      tab.ariaCurrent = tab.ariaSelected;
      tab.ariaSelected = null;
    }
  }).observe(root, { childList: true, subtree: true, attributeFilter: ["aria-selected"] });
}
