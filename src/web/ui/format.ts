const PLAIN = new Intl.NumberFormat(undefined, { maximumFractionDigits: 20 });
const DAY = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeZone: "UTC" });
const MONTH = new Intl.DateTimeFormat(undefined, { month: "short", year: "numeric", timeZone: "UTC" });
const MOMENT = new Intl.DateTimeFormat(undefined, {
  dateStyle: "medium",
  timeStyle: "short",
  timeZone: "UTC",
});
const moneyFormats = new Map<string, Intl.NumberFormat>();

export function count(value: number | string): string {
  return PLAIN.format(value as number | `${number}`);
}

/** Such as "1 order" or "1,200 orders". */
export function counted(value: number, noun: string): string {
  return `${count(value)} ${noun}${value === 1 ? "" : "s"}`;
}

/** Rounded to the currency's smallest coin, as on an invoice. */
export function money(decimal: string, currency: string | null): string {
  return moneyFormat(currency, false).format(decimal as `${number}`);
}

/** With every digit that is stored. Intl formats a decimal string exactly, so none is lost to a float. */
export function exactMoney(decimal: string, currency: string | null): string {
  return moneyFormat(currency, true).format(decimal as `${number}`);
}

function moneyFormat(currency: string | null, isExact: boolean): Intl.NumberFormat {
  const key = `${currency} ${isExact}`;
  const format =
    moneyFormats.get(key) ??
    new Intl.NumberFormat(undefined, {
      ...(currency
        ? { style: "currency", currency }
        : { minimumFractionDigits: 2, maximumFractionDigits: 2 }),
      ...(isExact && { maximumFractionDigits: 20 }),
      signDisplay: "negative",
    });
  moneyFormats.set(key, format);
  return format;
}

export function day(dateTime: string): string {
  return dated(DAY, dateTime);
}

export function month(dateTime: string): string {
  return dated(MONTH, dateTime);
}

export function moment(dateTime: string): string {
  return dated(MOMENT, dateTime);
}

/** PostgreSQL stores moments that a Date cannot hold, such as infinity. */
function dated(format: Intl.DateTimeFormat, dateTime: string): string {
  const time = Date.parse(dateTime);
  return Number.isNaN(time) ? dateTime : format.format(time);
}
