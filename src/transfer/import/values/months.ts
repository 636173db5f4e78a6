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
