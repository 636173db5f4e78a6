import type { Settings } from "../settings.js";

export const SHARE_SETTING = "PAGEBOUND_CALLER_SHARE";

/** How much of `capacity` one caller may hold. The rest is there for whoever comes next. */
export function shareOf(capacity: number, settings: Settings): number {
  return Math.max(1, Math.floor((capacity * settings[SHARE_SETTING]) / 100));
}
