const LANGUAGES = ["en-US", "en-GB", "de", "fr", "es", "it", "nl", "pt"];

let numbers: Map<string, number> | undefined;

/** From 1, for a month's full or short name in any of LANGUAGES. */
export function monthNumber(name: string): number | undefined {
  numbers ??= new Map(
    LANGUAGES.flatMap((language) => [...names(language, "long"), ...names(language, "short")]),
  );
  // Excel's German for March.
  return /^mrz$/i.test(name) ? 3 : numbers.get(name.toLowerCase());
}

function names(language: string, month: "long" | "short"): [string, number][] {
  const formatter = new Intl.DateTimeFormat(language, { month, timeZone: "UTC" });
  return Array.from({ length: 12 }, (_, index) => [
    formatter.format(Date.UTC(2000, index)).toLowerCase().replace(".", ""),
    index + 1,
  ]);
}

type HalfOfDay = "AM" | "PM";

let dayPeriods: Map<string, HalfOfDay | undefined> | undefined;

/** For a word such as "nachm.", "μ.μ." or "午後", in any language that Node has data for. */
export function halfOfDay(word: string): HalfOfDay | undefined {
  dayPeriods ??= dayPeriodsInLocaleData();
  return dayPeriods.get(periodKey(word));
}

function periodKey(word: string): string {
  return word.toLowerCase().replace(/[.\s]/g, "");
}

function dayPeriodsInLocaleData(): Map<string, HalfOfDay | undefined> {
  const letters = [..."abcdefghijklmnopqrstuvwxyz"];
  const languages = Intl.DateTimeFormat.supportedLocalesOf(letters.flatMap((a) => letters.map((b) => a + b)));
  const periods = new Map<string, HalfOfDay | undefined>();
  for (const language of languages) {
    for (const dayPeriod of [undefined, "short"] as const) {
      const clock = new Intl.DateTimeFormat(language, {
        hour: "numeric",
        hour12: true,
        dayPeriod,
        timeZone: "UTC",
      });
      for (const hour of dayPeriod ? [11, 12, 15] : [11, 12]) {
        const parts = clock.formatToParts(Date.UTC(2000, 0, 1, hour, 30));
        const key = periodKey(parts.find(({ type }) => type === "dayPeriod")?.value ?? "");
        const half = hour < 12 ? "AM" : "PM";
        // A word for both sides of noon settles nothing. Words for the night, which spans midnight, are not asked for.
        periods.set(key, periods.has(key) && periods.get(key) !== half ? undefined : half);
      }
    }
  }
  return periods;
}
