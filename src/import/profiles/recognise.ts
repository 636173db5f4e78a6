import { listed } from "../columns/fields.js";
import { nameKey } from "../columns/names.js";
import { LEDGERS } from "./ledgers.js";
import { MARKETPLACES } from "./marketplaces.js";
import { PAGEBOUND } from "./pagebound.js";
import type { Profile } from "./profile.js";
import { SAMPLE_DATABASES } from "./sample-databases.js";
import { SHOPS } from "./shops.js";

export const PROFILES = [...PAGEBOUND, ...SHOPS, ...MARKETPLACES, ...LEDGERS, ...SAMPLE_DATABASES];

const SIGNATURES = PROFILES.flatMap((profile) =>
  profile.signatures.map((names) => ({ profile, keys: listed(names).map(nameKey) })),
);

/** The first profile whose signatures are among the keys of a header's names. */
export function recognise(header: readonly string[]): Profile | undefined {
  return SIGNATURES.find(({ keys }) => keys.every((key) => header.includes(key)))?.profile;
}
