export function wholeNumber(flag: string, text: string, least = 1): number {
  const value = /^\d[\d_]*$/.test(text) ? Number(text.replaceAll("_", "")) : NaN;
  if (value >= least) return value;
  throw new Error(`--${flag} must be a whole number from ${least}.`);
}

/** The names in a comma-separated flag, or all of them without it. */
export function someOf<Name extends string>(
  flag: string,
  text: string | undefined,
  all: readonly Name[],
): Name[] {
  if (text === undefined) return [...all];
  return [...new Set(text.split(","))].map((given) => {
    const name = all.find((known) => known === given);
    if (name) return name;
    throw new Error(`--${flag} has no "${given}". There are: ${all.join(", ")}.`);
  });
}
