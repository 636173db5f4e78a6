import { useEffect, useEffectEvent, useLayoutEffect, useState, type RefObject } from "react";
import { rescale, scrollRangeFor } from "./scale.js";

/** A scrollbar that is held still for this long counts as let go. */
const PAUSE_MS = 500;

interface Options {
  /** Undefined until the list has been counted. */
  readonly total: number | undefined;
  readonly pageSize: number;
  /** The row to have on top. */
  readonly top: number;
  /** Told when the list comes to rest with another row on top. */
  readonly onRest: (top: number) => void;
}

export interface Scroll {
  /** The rows in sight, by index; `to` is left out. */
  readonly from: number;
  readonly to: number;
  /** Whether the rows in sight are only passing by, and not worth loading. */
  readonly isJumping: boolean;
  readonly height: number;
  readonly offsetOf: (index: number) => number;
}

interface Place {
  /** The rows above the top edge, with a fraction. */
  readonly rows: number;
  /** Only while the list moves. At rest it follows from `rows`. */
  readonly scrollTop?: number;
  readonly isJumping?: boolean;
}

/**
 * Scrolls through more rows than an element can hold. A jump, as by the scrollbar, goes to that share of the list. A
 * step, as by the wheel, a finger or a key, moves the rows by its own length, and the scrollbar is put right afterwards.
 */
export function useScroll(
  ref: RefObject<HTMLElement | null>,
  { total, pageSize, top, onRest }: Options,
): Scroll {
  const { rowHeight, screen } = useSizes(ref);
  const [place, setPlace] = useState<Place>({ rows: top });
  const [lastTop, setLastTop] = useState(top);
  if (top !== lastTop) {
    setLastTop(top);
    if (top !== Math.round(place.rows)) setPlace({ rows: top });
  }

  // The last page can come to the top like any other, however short it is.
  const lastPageStart = (count: number): number => Math.max(Math.ceil(count / pageSize) - 1, 0) * pageSize;
  const most = total === undefined ? place.rows : Math.max(total - screen / rowHeight, lastPageStart(total));
  const rows = Math.min(place.rows, most);
  const overflow = Math.ceil(most * rowHeight);
  const range = scrollRangeFor(overflow);
  const atRest = Math.round(rescale(rows * rowHeight, overflow, range));
  const { scrollTop = atRest, isJumping = false } = place;
  const isMoving = place.scrollTop !== undefined;

  const follow = useEffectEvent((element: HTMLElement) => {
    // A box that has changed its size is scrolled by the browser, not by the user. It is put back once measured.
    if (sizesOf(element).screen !== screen) return;
    const now = element.scrollTop;
    setPlace((before) => {
      const step = now - (before.scrollTop ?? atRest);
      if (Math.abs(step) < 1) return before;
      const isJump = Math.abs(step) > 3 * screen || now < 1 || now > range - 1;
      const next = isJump
        ? rescale(now, range, overflow) / rowHeight
        : Math.min(before.rows, most) + step / rowHeight;
      return { rows: Math.max(next, 0), scrollTop: now, isJumping: isJump || before.isJumping };
    });
  });
  useEffect(() => {
    const element = ref.current;
    if (!element) return;
    let pause: number | undefined;
    const rest = (): void => setPlace(({ rows }) => ({ rows }));
    const move = (): void => {
      follow(element);
      clearTimeout(pause);
      pause = setTimeout(rest, PAUSE_MS);
    };
    element.addEventListener("scroll", move);
    element.addEventListener("scrollend", rest);
    return () => {
      element.removeEventListener("scroll", move);
      element.removeEventListener("scrollend", rest);
    };
  }, [ref]);

  useLayoutEffect(() => {
    const element = ref.current;
    if (element && !isMoving && Math.abs(element.scrollTop - atRest) >= 1) element.scrollTo({ top: atRest });
  }, [ref, isMoving, atRest, range, screen]);

  const from = Math.round(rows);
  const report = useEffectEvent(onRest);
  useEffect(() => {
    if (!isMoving && from !== top) report(from);
  }, [isMoving, from, top]);

  return {
    from,
    to: Math.min(Math.max(Math.floor(rows + screen / rowHeight + 0.01), from + 1), total ?? Infinity),
    isJumping,
    height: range + screen,
    offsetOf: (index) => scrollTop + Math.round((index - rows) * rowHeight),
  };
}

interface Sizes {
  /** The style sheet sets it. */
  readonly rowHeight: number;
  /** The room for rows, below the header. */
  readonly screen: number;
}

function sizesOf(element: HTMLElement): Sizes {
  return {
    rowHeight: parseFloat(getComputedStyle(element).getPropertyValue("--row-height")),
    screen: element.clientHeight - (element.querySelector("thead")?.offsetHeight ?? 0),
  };
}

function useSizes(ref: RefObject<HTMLElement | null>): Sizes {
  const [sizes, setSizes] = useState({ rowHeight: 1, screen: 0 });
  useLayoutEffect(() => {
    const element = ref.current;
    if (!element) return;
    const measure = (): void => setSizes(sizesOf(element));
    const observer = new ResizeObserver(measure);
    // The header's height changes as it wraps, or gains a checkbox.
    for (const box of [element, ...element.querySelectorAll("thead")]) observer.observe(box);
    measure();
    return () => observer.disconnect();
  }, [ref]);
  return sizes;
}
