/** Browsers cap an element's height, some at 11 million pixels, and lose fractions of a pixel well before. */
const MAX_SCROLL = 4_000_000;
/** At either end this many pixels are not squeezed, so that scrolling row by row reaches the end as the scrollbar does. */
const EDGE = 20_000;

/** How far an element scrolls when it stands for a list that is this much taller than the screen. */
export function scrollRangeFor(overflow: number): number {
  return Math.min(overflow, MAX_SCROLL);
}

/** Carries an offset from a range of one length to a range of another: the list's to the element's, or back. */
export function rescale(offset: number, from: number, to: number): number {
  if (from === to || offset <= EDGE) return offset;
  if (offset >= from - EDGE) return to - (from - offset);
  return EDGE + ((offset - EDGE) * (to - 2 * EDGE)) / (from - 2 * EDGE);
}
