import { afterEach, jest } from "@jest/globals";

afterEach(() => void jest.restoreAllMocks());

/** Until the test ends, `performance.now()` moves only when it is told to. Timers run as usual. */
export function aStoppedClock() {
  const now = Math.ceil(performance.now());
  let elapsed = 0;
  jest.spyOn(performance, "now").mockImplementation(() => now + elapsed);
  return { now, advance: (ms: number) => void (elapsed += ms) };
}
