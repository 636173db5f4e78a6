import { useEffect, useEffectEvent, useLayoutEffect, useRef, useState, type RefObject } from "react";
import { rescale, scrollRangeFor, stepOf, type Sizes } from "./scale.js";

/** A scrollbar that is held still for this long counts as let go. */
const HELD_MS = 500;
/** The list comes to rest this long after the last key or turn of the wheel. */
const STEP_MS = 120;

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
  /** Keeps the same rows in sight when their indexes have grown by this much. */
  readonly shift: (rows: number) => void;
}

interface Place {
  /** The rows above the top edge, with a fraction. */
  readonly rows: number;
  readonly isMoving?: boolean;
  /** Only while the browser scrolls the element. Otherwise it follows from `rows`. */
  readonly scrollTop?: number;
  readonly isJumping?: boolean;
}

/**
 * Scrolls through more rows than an element can hold, so the element's own position only stands for the list's.
 *
 * Keys and the wheel move the rows directly, and the scrollbar follows. If the browser scrolled for them, its animation
 * would race with our correction of the scrollbar. It still scrolls for a finger, which moves the rows by its own
 * length, and for the scrollbar, which jumps to that share of the list.
 */
export function useScroll(
  ref: RefObject<HTMLElement | null>,
  { total, pageSize, top, onRest }: Options,
): Scroll {
  const { rowHeight, screen } = useSizes(ref);
  const [place, setPlace] = useState<Place>({ rows: top });
  const [lastTop, setLastTop] = useState(top);
  // What we report comes back as `top`, by which time the list may have moved on. It must not be pulled back then.
  const [reported, setReported] = useState<number>();
  if (top !== lastTop) {
    setLastTop(top);
    setReported(undefined);
    if (top !== reported && top !== Math.round(place.rows)) setPlace({ rows: top });
  }

  // The last page can come to the top like any other, however short it is.
  const lastPageStart = (count: number): number => Math.max(Math.ceil(count / pageSize) - 1, 0) * pageSize;
  const most = total === undefined ? place.rows : Math.max(total - screen / rowHeight, lastPageStart(total));
  const rows = Math.min(place.rows, most);
  const overflow = Math.ceil(most * rowHeight);
  const range = scrollRangeFor(overflow);
  const atRest = Math.round(rescale(rows * rowHeight, overflow, range));
  const { scrollTop = atRest, isMoving = false, isJumping = false } = place;
  const isBrowsers = place.scrollTop !== undefined;

  // The position that `place` already accounts for. Events only prompt a look at it, so their order does not matter.
  const accounted = useRef(0);
  const follow = useEffectEvent((element: HTMLElement): boolean => {
    const now = element.scrollTop;
    const step = now - accounted.current;
    // A box that has changed its size is scrolled by the browser, not by the user. It is put back once measured.
    if (Math.abs(step) < 1 || sizesOf(element).screen !== screen) return false;
    accounted.current = now;
    const isJump = Math.abs(step) > 3 * screen || now < 1 || now > range - 1;
    setPlace((before) => {
      const next = isJump
        ? rescale(now, range, overflow) / rowHeight
        : Math.min(before.rows, most) + step / rowHeight;
      return {
        rows: Math.max(next, 0),
        isMoving: true,
        scrollTop: now,
        isJumping: isJump || before.isJumping,
      };
    });
    return true;
  });
  const step = useEffectEvent((event: KeyboardEvent | WheelEvent): boolean => {
    const next = stepOf(event, { rowHeight, screen }, event.target === ref.current);
    if (!next || total === undefined) return false;
    const from = (before: number): number => Math.max(Math.min(next(Math.min(before, most)), most), 0);
    // At either end of the list, the page around it may scroll.
    if (from(rows) !== rows) event.preventDefault();
    setPlace((before) => ({ rows: from(before.rows), isMoving: true }));
    return true;
  });
  useEffect(() => {
    const element = ref.current;
    if (!element) return;
    const listening = new AbortController();
    const options = { signal: listening.signal, passive: false };
    let pause: number | undefined;
    function restAfter(ms: number): void {
      clearTimeout(pause);
      pause = setTimeout(() => setPlace(({ rows }) => ({ rows })), ms);
    }
    element.addEventListener("keydown", (event) => step(event) && restAfter(STEP_MS), options);
    element.addEventListener("wheel", (event) => step(event) && restAfter(STEP_MS), options);
    element.addEventListener("scroll", () => follow(element) && restAfter(HELD_MS), options);
    element.addEventListener("scrollend", () => restAfter(STEP_MS), options);
    return () => listening.abort();
  }, [ref]);

  useLayoutEffect(() => {
    const element = ref.current;
    if (!element || isBrowsers) return;
    if (Math.abs(element.scrollTop - atRest) >= 1) element.scrollTo({ top: atRest });
    accounted.current = element.scrollTop;
  }, [ref, isBrowsers, atRest, range, screen]);

  const from = Math.round(rows);
  const isNews = !isMoving && from !== top;
  if (isNews && reported !== from && top === lastTop) setReported(from);
  const report = useEffectEvent(onRest);
  useEffect(() => {
    if (isNews) report(from);
  }, [isNews, from, top]);

  return {
    from,
    to: Math.min(Math.max(Math.floor(rows + screen / rowHeight + 0.01), from + 1), total ?? Infinity),
    isJumping,
    height: range + screen,
    offsetOf: (index) => scrollTop + Math.round((index - rows) * rowHeight),
    shift: (by) => setPlace((before) => ({ ...before, rows: Math.max(Math.min(before.rows, most) + by, 0) })),
  };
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
