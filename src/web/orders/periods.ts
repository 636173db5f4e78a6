export type Period = "DAY" | "WEEK" | "MONTH" | "YEAR";

const STEP_BACK: Record<Period, (start: Date) => unknown> = {
  DAY: (start) => start.setUTCDate(start.getUTCDate() - 1),
  WEEK: (start) => start.setUTCDate(start.getUTCDate() - 7),
  MONTH: (start) => start.setUTCMonth(start.getUTCMonth() - 1),
  YEAR: (start) => start.setUTCFullYear(start.getUTCFullYear() - 1),
};

/** The first days of all the periods from `first` to `last`, in time order. If they are too many, the latest. */
export function periodsBetween(first: string, last: string, period: Period, most: number): string[] {
  const starts: string[] = [];
  for (
    const start = new Date(last);
    start >= new Date(first) && starts.length < most;
    STEP_BACK[period](start)
  ) {
    starts.push(start.toISOString().slice(0, 10));
  }
  return starts.reverse();
}
