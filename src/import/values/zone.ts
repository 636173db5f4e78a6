import { answers, BadValue } from "../refusal.js";
import { remembered } from "./text.js";

/** Only the abbreviations that shops use for one zone. CST, IST and BST each stand for several. */
const OFFSETS = new Map(
  Object.entries({
    "+00": "UTC GMT Z WET",
    "+01": "CET MEZ WEST",
    "+02": "CEST MESZ EET SAST",
    "+03": "EEST MSK",
    "+08": "AWST SGT HKT",
    "+09": "JST KST",
    "+09:30": "ACST",
    "+10": "AEST",
    "+10:30": "ACDT",
    "+11": "AEDT",
    "+12": "NZST",
    "+13": "NZDT",
    "-03": "BRT",
    "-04": "EDT",
    "-05": "EST CDT",
    "-06": "MDT",
    "-07": "MST PDT",
    "-08": "PST AKDT",
    "-09": "AKST",
    "-10": "HST",
  }).flatMap(([offset, names]) => names.split(" ").map((name) => [name, offset] as const)),
);

/** As Square and other programs made with Rails write them. Most others are a city's name. */
const PLACES = new Map(
  Object.entries({
    "Eastern Time": "America/New_York",
    "Central Time": "America/Chicago",
    "Mountain Time": "America/Denver",
    "Pacific Time": "America/Los_Angeles",
    "Atlantic Time": "America/Halifax",
    ET: "America/New_York",
    CT: "America/Chicago",
    MT: "America/Denver",
    PT: "America/Los_Angeles",
    Alaska: "America/Anchorage",
    Arizona: "America/Phoenix",
    Hawaii: "Pacific/Honolulu",
    Edinburgh: "Europe/London",
    Canberra: "Australia/Sydney",
  }),
);

let zones: string[] | undefined;
const suffixOf = remembered(findZone);

/** What follows a time to put it in this zone. Nothing, for an unclear name that `--timezone` settles. */
export function zoneSuffix(name: string, hasFallback: boolean): string {
  const suffix = suffixOf(name);
  if (suffix !== undefined || hasFallback) return suffix ?? "";
  throw new BadValue(`is in ${name}, which does not name one time zone`, {
    answers: answers("timezone", "America/Chicago", "Asia/Kolkata", "Asia/Shanghai", "Europe/London"),
    advice: "Pass --timezone with a name such as America/Chicago.",
  });
}

/** Whether a part of a column's name is meant as a time zone, even one that `zoneSuffix` has to ask about. */
export function looksLikeZone(text: string, isInBrackets: boolean): boolean {
  if (isInBrackets && /^[A-Z]{2,3}T$|(?:[Ss]tandard|[Dd]aylight|[Ss]ummer|European) [Tt]ime$/.test(text))
    return true;
  if (isInBrackets) return findZone(text) !== undefined;
  return (
    /^(?:[CIB]ST|(?:UTC|GMT).*)$/i.test(text) ||
    (text.length > 2 && OFFSETS.has(text.toUpperCase())) ||
    isZoneName(text)
  );
}

function findZone(name: string): string | undefined {
  const [, sign, hours = "", minutes = "00"] =
    /^\(?(?:UTC|GMT)?\s*([+-])(0?\d|1[0-4])(?::?([0-5]\d))?(?:$|\))/i.exec(name) ?? [];
  if (sign) return `${sign}${hours.padStart(2, "0")}:${minutes}`;
  const offset = OFFSETS.get(name.toUpperCase());
  if (offset) return offset;
  const place = name.replace(/\s*\(.*\)$/, "").replace(/^(Eastern|Central|Mountain|Pacific)$/, "$1 Time");
  const city = `/${place.replace(/ time$/i, "").replaceAll(" ", "_")}`;
  const zone =
    PLACES.get(place) ?? (zones ??= Intl.supportedValuesOf("timeZone")).find((one) => one.endsWith(city));
  return zone ? ` ${zone}` : isZoneName(name) ? ` ${name}` : undefined;
}

function isZoneName(name: string): boolean {
  try {
    return /^[a-z]+\/./i.test(name) && Boolean(new Intl.DateTimeFormat("en", { timeZone: name }));
  } catch {
    return false;
  }
}
