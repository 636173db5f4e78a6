import { describe, expect, it } from "@jest/globals";
import { codeOfSign } from "../../src/import/values/currency.js";
import { DATES } from "../../src/import/values/date.js";
import { NUMBERS } from "../../src/import/values/number.js";
import { statusOf } from "../../src/import/values/status.js";

describe("numbers", () => {
  const readings = (text: string) => [NUMBERS.parse(text, "point"), NUMBERS.parse(text, "comma")];

  it.each([
    ["12", "12", "12"],
    ["+007", "7", "7"],
    ["-0.00", "0", undefined],
    ["0.001", "0.001", undefined],
    [".5", "0.5", undefined],
    ["1,234", "1234", "1.234"],
    ["1.234", "1.234", "1234"],
    ["1234,567", undefined, "1234.567"],
    ["1,234,567.80", "1234567.8", undefined],
    ["1,23,456.5", "123456.5", undefined],
    ["1\u202F234,5 €", undefined, "1234.5"],
    ["CHF 1'234.50", "1234.5", undefined],
    ["-£5", "-5", "-5"],
    ["R$ -5", "-5", "-5"],
    ["($5.25)", "-5.25", undefined],
    ["5,25-", undefined, "-5.25"],
    ["Rp150.000,50", undefined, "150000.5"],
    ["RM 12.50", "12.5", undefined],
    ["S/ 12.50", "12.5", undefined],
    ["R 12,50", undefined, "12.5"],
    ["Rs.50", "50", "50"],
    ["$.50", "0.5", undefined],
    ["US $5", "5", "5"],
    ["Fr. 5", "5", "5"],
    ["1 299 Ft", "1299", "1299"],
    ["12,50 lei", undefined, "12.5"],
    ["12,50 лв.", undefined, "12.5"],
    ["5,25 kr.-", undefined, "-5.25"],
    ["1500円", "1500", "1500"],
    ["１２", "12", "12"],
    ["−5", "-5", "-5"],
    ["1e-05", "0.00001", "0.00001"],
    ["1.5E+3", "1500", undefined],
    ["2.500E+01", "25", undefined],
    ["2,500E+01", undefined, "25"],
    ["9999999999999999.01", "9999999999999999.01", undefined],
  ])("reads %s as %s with a decimal point and as %s with a decimal comma", (text, point, comma) => {
    expect(readings(text)).toEqual([point, comma]);
  });

  it.each([
    "£",
    ".",
    "--5",
    "(-5)",
    "1,23,4",
    "1 2",
    "5%",
    "5k",
    "5 PCS",
    "0x10",
    "Infinity",
    "1$234",
    "99¢",
    "5K€",
  ])("does not take %s for a number", (text) => expect(readings(text)).toEqual([undefined, undefined]));
});

describe("currencies", () => {
  it("are read as Node writes each in its own country", () => {
    const misread = Intl.supportedValuesOf("currency").flatMap((currency) => {
      const { language, region } = new Intl.Locale(`und-${currency.slice(0, 2)}`).maximize();
      const style = {
        style: "currency",
        currency,
        numberingSystem: "latn",
        minimumFractionDigits: 2,
      } as const;
      const text = new Intl.NumberFormat(`${language}-${region}`, style).format(12.5);
      return NUMBERS.choices.some((mark) => NUMBERS.parse(text, mark) === "12.5") ? [] : [text];
    });

    // A letter after the digits may be a factor, and the escudo has its sign in place of the decimal mark.
    expect(misread.filter((text) => !/\d\s[A-Z]$|\d\$\d/.test(text))).toEqual([]);
  });

  it.each(
    Object.entries({
      "£": "GBP",
      Rp: "IDR",
      AU$: "AUD",
      C$: "CAD",
      R$: "BRL",
      "₩": "KRW",
      $: "$",
      kr: "kr",
      "¥": "¥",
      R: "R",
    }),
  )("gives %s as %s", (sign, code) => expect(codeOfSign(sign)).toBe(code));
});

describe("dates", () => {
  const readings = (text: string) => [DATES.parse(text, "dmy"), DATES.parse(text, "mdy")];

  it.each([
    ["2024-03-05", "2024-03-05"],
    ["2024/3/5 9:30", "2024-03-05 09:30:00"],
    ["20240305", "2024-03-05"],
    ["2024-03-05T09:30:01.0619000Z", "2024-03-05 09:30:01.0619Z"],
    ["2024-03-05 09:30:01 -0500", "2024-03-05 09:30:01-05:00"],
    ["5-Mar-24", "2024-03-05"],
    ["05MAR1999", "1999-03-05"],
    ["Tuesday, March 5th, 2024 at 12:05 AM", "2024-03-05 00:05:00"],
    ["Sept. 5, 99 12:05 p.m.", "1999-09-05 12:05:00"],
    ["5. März 2024", "2024-03-05"],
    ["Tue, 05 Mar 2024 09:30:00 GMT", "2024-03-05 09:30:00Z"],
    ["2024-03-05 2:05:00\u202fp.\u00a0m.", "2024-03-05 14:05:00"],
    ["2024-03-05 12:05 a. m.", "2024-03-05 00:05:00"],
    ["2024-03-05 2:05 μ.μ.", "2024-03-05 14:05:00"],
    ["2024-03-05 2:05 nachm.", "2024-03-05 14:05:00"],
    ["2024-03-05 2:05 CH", "2024-03-05 14:05:00"],
    ["2024/3/5 下午2:05:00", "2024-03-05 14:05:00"],
    ["2024/03/05 午前9:05", "2024-03-05 09:05:00"],
    ["2024. 3. 5. 오후 2:05", "2024-03-05 14:05:00"],
    ["3/3/2024", "2024-03-03"],
  ])("reads %s in one way only", (text, iso) => {
    expect(readings(text)).toEqual([iso, iso]);
  });

  it.each([
    ["1/2/2024", "2024-02-01", "2024-01-02"],
    ["29.02.24", "2024-02-29", undefined],
    ["2/24/2003 0:00", undefined, "2003-02-24 00:00:00"],
  ])("reads %s as %s day first and as %s month first", (text, dayFirst, monthFirst) => {
    expect(readings(text)).toEqual([dayFirst, monthFirst]);
  });

  it("reads a year of two digits first only when told to", () => {
    expect(DATES.parse("24/03/05", "ymd")).toBe("2024-03-05");
  });

  it.each([
    "2023-02-29",
    "0000-00-00",
    "13/13/2024",
    "2024-03-05 24:00",
    "2024-03-05 13:00 PM",
    "2024-03-05 09:30 EST",
    "2024-03-05 2:05 at night",
    "March 2024",
    "today",
  ])("does not take %s for a date", (text) => expect(readings(text)).toEqual([undefined, undefined]));
});

describe("statuses", () => {
  it.each(
    Object.entries({
      OPEN: "Awaiting Fulfillment|PENDING_PAYMENT|Not shipped|wc-on-hold|PartiallyShipped|Payment pending|No está empaquetado",
      PAID: "Paid by card|Payment received|Pago aprobado|partially_refunded|Payée|Komplett bezahlt",
      SHIPPED: "Shipped - customer notified|Paid and shipped|Fully Delivered|Expédiées|Shipped via DHL",
      CANCELLED:
        "Pago rechazado|Payment failed|Cancelada por el comprador|Cancelled (out of stock)|order_refunded",
    }),
  )("reads as %s: %s", (status, phrases) => {
    expect(phrases.split("|").filter((phrase) => statusOf(phrase) !== status)).toEqual([]);
  });

  it.each([
    "Refund denied",
    "Refund - rejected",
    "Cancellation requested",
    "Pending refund",
    "Not cancelled",
    "Return in progress",
    "Delivery failed",
    "Shipped - see notes",
    "Paid out",
    "New York",
  ])("does not take %s for one of its words", (phrase) => expect(statusOf(phrase)).toBeUndefined());
});
