import { z } from "zod";

/** A setting that is a whole number, by default one that a timer can hold. */
export function whole(least: number, most = 2 ** 31 - 1): z.ZodType<number, string> {
  const error = `must be a whole number from ${least} to ${most}`;
  return z
    .string()
    .regex(/^\d+$/, error)
    .transform(Number)
    .refine((value) => value >= least && value <= most, error);
}
