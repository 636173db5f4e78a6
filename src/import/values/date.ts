import { BadValue } from "../refusal.js";
import type { Notation } from "./convention.js";
import { remembered } from "./text.js";

/** `ymd` is for years of two digits, and is never inferred: nearly every such date could be read that way too. */
export type DateOrder = "dmy" | "mdy" | "ymd";

export const DATES: Notation<DateOrder> = {
  option: "dateOrder",
  choices: ["dmy", "mdy"],
  complaint: "is not a date such as 2024-01-31 or 2024-01-31 14:05",
  parse: parseDateTime,
};

type Parts = readonly [year: string, month: string, day: string];

const TIME =
  /(?:T|,?\s+(?:at\s+)?)(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?\s*(?:([ap])\.?\s?m\.?)?\s*(Z|UTC|GMT)?(?:([+-]\d\d?):?(\d\d)?)?(?:hs?\.?|Uhr)?$/i;
/** A time with a word after it or before it, which may be a day period. */
const WORDED_TIME = /(?<=^|\s)(?:(\d\d?:[\d:]+)\s*(\p{L}[^\d]*)|(\p{L}[^\d]*?)\s*(\d\d?:[\d:]+))$/u;
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s+/i;
const MICROSECOND_DIGITS = 6;
const FIRST_YEAR_OF_LAST_CENTURY = 69;
const LONGEST = 100;

/** How a spreadsheet writes a date from 1954 to 2091 when its cell is formatted as a number. */
export const DAY_COUNT = /^[2-6]\d{4}(?:[.,]\d+)?$/;
const DAYS_TO_1970 = 25_569;
const SECONDS_A_DAY = 86_400;

/** To the second, since a spreadsheet's fraction of a day is not exact. */
export function dateOfDays(days: number): string {
  const seconds = Math.round((days - DAYS_TO_1970) * SECONDS_A_DAY);
  return new Date(seconds * 1000).toISOString().slice(0, 19).replace("T", " ").replace(" 00:00:00", "");
}

/** From a column of times alone: `13:08`, `1:08 PM`, `13h08`, or a spreadsheet's fraction of a day. */
export function readTime(text: string): string {
  const isFraction = /^0(?:[.,]\d+)?$/.test(text);
  const written = isFraction ? dateOfDays(Number(text.replace(",", "."))).slice(11) || "0:00" : text;
  const clock = TIME.exec(` ${withAmOrPm(written.replace(/(?<=\d)h(?=\d)/, ":"))}`);
  const time = clock?.index === 0 && isoTime(clock);
  if (time) return time;
  const unread = { option: "map", value: "time=", meaning: "leave the column unread" };
  throw new BadValue("is not a time such as 14:05", { answers: [unread] });
}

/** ISO text for PostgreSQL, which applies the time zone where there is no offset. */
function parseDateTime(text: string, order: DateOrder): string | undefined {
  if (text.length > LONGEST) return undefined;
  if (DAY_COUNT.test(text)) return dateOfDays(Number(text.replace(",", ".")));
  return (
    parseWritten(text, order) ?? (/\p{L}/u.test(text) ? parseWritten(withAmOrPm(text), order) : undefined)
  );
}

/** Puts AM or PM after the time, in place of another language's day period. */
function withAmOrPm(text: string): string {
  return text.replace(
    WORDED_TIME,
    (whole, first?: string, after?: string, before?: string, last?: string) => {
      const word = after ?? before ?? "";
      const half = /^(?:[ap]\.?\s?m\.?|Z|UTC|GMT)$/i.test(after ?? "") ? undefined : halfOfDay(word);
      return half ? `${first ?? last} ${half}` : whole;
    },
  );
}

function parseWritten(text: string, order: DateOrder): string | undefined {
  const clock = TIME.exec(text);
  const date = daysOf(text.slice(0, clock?.index))[order];
  if (!date || !clock) return date;
  const time = isoTime(clock);
  return time && `${date} ${time}`;
}

/** What a date with no time means in each order. Timestamps seldom repeat, but their days do. */
const daysOf = remembered((text) => {
  const [dmy, mdy, ymd] = (["dmy", "mdy", "ymd"] as const).map((order) =>
    isoDate(splitDate(text.replace(WEEKDAY, ""), order)),
  );
  return { dmy, mdy, ymd };
});

function splitDate(text: string, order: DateOrder): Parts | undefined {
  const words = text
    .replace(/^(\d{4})(\d\d)(\d\d)$/, "$1-$2-$3")
    .replace(/(?<=\d)(?:st|nd|rd|th)\b/i, "")
    .replace(/^(\d+)(\p{L}+)(\d+)$/u, "$1 $2 $3")
    .split(/[-/.,\s]+/)
    .filter((word) => !/^(|of|de)$/.test(word));
  const [a = "", b = "", c = ""] = words;
  if (words.length !== 3) return undefined;
  if (/^\D/.test(a)) return [c, a, b];
  if (a.length === 4 || (order === "ymd" && c.length <= 2)) return [a, b, c];
  if (/^\D/.test(b) || order === "dmy") return [c, b, a];
  return order === "mdy" ? [c, a, b] : undefined;
}

function isoDate([yearText, monthText, dayText]: Parts = ["", "", ""]): string | undefined {
  if (!/^(\d\d){1,2}$/.test(yearText) || !/^\d\d?$/.test(dayText)) return undefined;
  const century = yearText.length === 4 ? "" : Number(yearText) < FIRST_YEAR_OF_LAST_CENTURY ? "20" : "19";
  const year = Number(century + yearText);
  const month = /^\d\d?$/.test(monthText) ? Number(monthText) : (monthNumber(monthText) ?? 0);
  const day = Number(dayText);
  // The calendar repeats every 400 years, and Date would take a year below 100 for one in the 1900s.
  const daysInMonth = new Date(Date.UTC(2000 + (year % 400), month, 0)).getUTCDate();
  const exists = year >= 1 && month >= 1 && month <= 12 && day >= 1 && day <= daysInMonth;
  return exists ? `${century}${yearText}-${twoDigits(month)}-${twoDigits(day)}` : undefined;
}

function isoTime(clock: RegExpExecArray): string | undefined {
  const [, hourText, minute, second = "00", fractionText = "", half, utc, offsetHours, offsetMinutes = "00"] =
    clock;
  const fraction = fractionText.replace(/0+$/, "");
  if (fraction.length > MICROSECOND_DIGITS)
    throw new BadValue("is finer than the microseconds that can be stored");
  const onDial = Number(hourText);
  const hour = half ? (onDial % 12) + (half.toLowerCase() === "p" ? 12 : 0) : onDial;
  if (onDial > (half ? 12 : 23) || Math.abs(Number(offsetHours ?? 0)) > 15) return undefined;
  if ([minute, second, offsetMinutes].some((sixtieths) => Number(sixtieths) > 59)) return undefined;
  const offset = offsetHours ? `${offsetHours}:${offsetMinutes}` : utc ? "Z" : "";
  return `${twoDigits(hour)}:${minute}:${second}${fraction && `.${fraction}`}${offset}`;
}

function twoDigits(number: number): string {
  return `${number}`.padStart(2, "0");
}

let months: Map<string, number> | undefined;

/** From 1, for a month's full or short name in the languages of the columns' names. */
function monthNumber(name: string): number | undefined {
  months ??= new Map(
    ["en-US", "en-GB", "de", "fr", "es", "it", "nl", "pt"].flatMap((language) =>
      (["long", "short"] as const).flatMap((month) => {
        const formatter = new Intl.DateTimeFormat(language, { month, timeZone: "UTC" });
        const nameOf = (at: number): string => wordKey(formatter.format(Date.UTC(2000, at)));
        return Array.from({ length: 12 }, (_, at) => [nameOf(at), at + 1] as const);
      }),
    ),
  );
  // Excel's German for March.
  return /^mrz$/i.test(name) ? 3 : months.get(wordKey(name));
}

type HalfOfDay = "AM" | "PM";

let dayPeriods: Map<string, HalfOfDay | undefined> | undefined;

/** For a word such as "nachm.", "μ.μ." or "午後", in any language that Node has data for. */
function halfOfDay(word: string): HalfOfDay | undefined {
  dayPeriods ??= dayPeriodsInLocaleData();
  return dayPeriods.get(wordKey(word));
}

function wordKey(word: string): string {
  return word.toLowerCase().replace(/[.\s]/g, "");
}

function dayPeriodsInLocaleData(): Map<string, HalfOfDay | undefined> {
  const letters = [..."abcdefghijklmnopqrstuvwxyz"];
  const languages = Intl.DateTimeFormat.supportedLocalesOf(letters.flatMap((a) => letters.map((b) => a + b)));
  const periods = new Map<string, HalfOfDay | undefined>();
  for (const language of languages) {
    for (const dayPeriod of [undefined, "short"] as const) {
      const style = { hour: "numeric", hour12: true, dayPeriod, timeZone: "UTC" } as const;
      const clock = new Intl.DateTimeFormat(language, style);
      for (const hour of dayPeriod ? [11, 12, 15] : [11, 12]) {
        const parts = clock.formatToParts(Date.UTC(2000, 0, 1, hour, 30));
        const key = wordKey(parts.find(({ type }) => type === "dayPeriod")?.value ?? "");
        const half = hour < 12 ? "AM" : "PM";
        // A word for both sides of noon settles nothing. Words for the night, which spans midnight, are not asked for.
        periods.set(key, periods.has(key) && periods.get(key) !== half ? undefined : half);
      }
    }
  }
  return periods;
}
