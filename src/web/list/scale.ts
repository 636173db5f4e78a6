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

export interface Sizes {
  /** The style sheet sets it. */
  readonly rowHeight: number;
  /** The room for rows, below the header. */
  readonly screen: number;
}

type Gesture =
  Pick<KeyboardEvent, "key" | "shiftKey" | "altKey"> | Pick<WheelEvent, "deltaY" | "deltaMode" | "ctrlKey">;

/** A row counts as wholly in sight if no more than this share of it is hidden. */
const SLACK = 0.01;

/** Where a key or a turn of the wheel takes the list, in rows above the top edge. Undefined if it does not scroll. */
export function stepOf(
  gesture: Gesture,
  { rowHeight, screen }: Sizes,
  takesSpace: boolean,
): ((rows: number) => number) | undefined {
  const fitting = Math.max(screen / rowHeight, 1);
  const page = Math.floor(fitting + SLACK);
  if ("deltaY" in gesture) {
    // The wheel counts in pixels, lines or pages. With Control it zooms.
    const unit = [1 / rowHeight, 1, page][gesture.deltaMode] ?? 0;
    return gesture.ctrlKey ? undefined : (rows) => rows + gesture.deltaY * unit;
  }
  const { key, shiftKey, altKey } = gesture;
  const steps: Partial<Record<string, (rows: number) => number>> = {
    ArrowDown: (rows) => Math.floor(rows + SLACK) + 1,
    ArrowUp: (rows) => Math.ceil(rows - SLACK) - 1,
    // Each brings in the first row that was not wholly in sight.
    PageDown: (rows) => Math.floor(rows + fitting + SLACK),
    PageUp: (rows) => Math.ceil(rows - SLACK) - page,
    Home: () => 0,
    End: () => Infinity,
  };
  if (altKey) return undefined;
  return steps[key === " " && takesSpace ? (shiftKey ? "PageUp" : "PageDown") : key];
}
