import { driverError, errorCode } from "../db/failure.js";
import { badInput } from "./arguments.js";

/** Node and browsers know these zones by their old names, which a PostgreSQL may lack. */
const RENAMED: Readonly<Record<string, string>> = {
  "Africa/Asmera": "Africa/Asmara",
  "America/Buenos_Aires": "America/Argentina/Buenos_Aires",
  "America/Catamarca": "America/Argentina/Catamarca",
  "America/Coral_Harbour": "America/Atikokan",
  "America/Cordoba": "America/Argentina/Cordoba",
  "America/Godthab": "America/Nuuk",
  "America/Indianapolis": "America/Indiana/Indianapolis",
  "America/Jujuy": "America/Argentina/Jujuy",
  "America/Louisville": "America/Kentucky/Louisville",
  "America/Mendoza": "America/Argentina/Mendoza",
  "Asia/Calcutta": "Asia/Kolkata",
  "Asia/Katmandu": "Asia/Kathmandu",
  "Asia/Rangoon": "Asia/Yangon",
  "Asia/Saigon": "Asia/Ho_Chi_Minh",
  "Atlantic/Faeroe": "Atlantic/Faroe",
  "Europe/Kiev": "Europe/Kyiv",
  "Pacific/Enderbury": "Pacific/Kanton",
  "Pacific/Ponape": "Pacific/Pohnpei",
  "Pacific/Truk": "Pacific/Chuuk",
};

/**
 * The zone's current name. PostgreSQL would take much else, and mislead: it reads +02:00 as west of Greenwich, and
 * CET as having no summer.
 */
export function checkedZone(name: string): string {
  const known = knownZone(name);
  if (known === "UTC") return known;
  if (known && name.includes("/")) return RENAMED[known] ?? known;
  throw badInput(`timeZone ${JSON.stringify(name)} is not UTC or a name such as Europe/London.`);
}

/** Throws `error` again, unless it is about a zone that is newer than the database's list. */
export function explainUnknownZone(name: string, error: unknown): never {
  if (errorCode(error) !== "22023" || !String(driverError(error)).includes(checkedZone(name))) throw error;
  throw badInput(
    `timeZone ${JSON.stringify(name)} is not known to the database. Use another name for that zone.`,
  );
}

function knownZone(timeZone: string): string | undefined {
  try {
    return new Intl.DateTimeFormat("en", { timeZone }).resolvedOptions().timeZone;
  } catch {
    return undefined;
  }
}
