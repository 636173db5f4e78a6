import { Refusal } from "../refusal.js";
import type { Settings } from "../settings.js";

export type LimitName = Extract<keyof Settings, `PAGEBOUND_MAX_${string}`>;
export type Limits = Readonly<Record<LimitName, number>>;

/** `finding` is the start of a sentence, such as "The operation costs 70,000". */
export function overLimit(
  limits: Limits,
  setting: LimitName,
  finding: string,
  details: object = {},
): Refusal {
  const limit = limits[setting];
  return new Refusal("QUERY_TOO_COSTLY", `${finding}; the limit is ${limit} (${setting}).`, {
    ...details,
    limit,
  });
}
