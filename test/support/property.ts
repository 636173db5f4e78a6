import fc from "fast-check";

/** Seeded, so that a failure repeats. TEST_SEED tries other cases. */
export const SEED = Number(process.env.TEST_SEED ?? 20_000);

export function forAll<Value>(
  arbitrary: fc.Arbitrary<Value>,
  numRuns: number,
  check: (value: Value) => Promise<void> | void,
) {
  return fc.assert(
    fc.asyncProperty(arbitrary, async (value) => void (await check(value))),
    { seed: SEED, numRuns, endOnFailure: true },
  );
}

export function maybe<Value>(arbitrary: fc.Arbitrary<Value>) {
  return fc.option(arbitrary, { nil: undefined, freq: 2 });
}
