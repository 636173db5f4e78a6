import { expect, it } from "@jest/globals";
import { parseNumber, typedNumber } from "../../src/web/form/numbers.js";

it.each([
  ["en-GB", "1,000.5", "1000.5"],
  ["en-GB", ".5", "0.5"],
  ["en-GB", " 5. ", "5"],
  ["en-GB", "+9999999999999999.01", "9999999999999999.01"],
  ["en-GB", "4,95", undefined],
  ["en-GB", "1e3", undefined],
  ["en-GB", "1d5", undefined],
  ["en-GB", "-", undefined],
  ["de-DE", "1.000", "1000"],
  ["de-DE", "4,95", "4.95"],
  ["de-DE", "4.95", undefined],
  ["de-DE", "0.125", undefined],
  ["fr-FR", "1 234,5", "1234.5"],
  ["de-CH", "1'234.5", "1234.5"],
  ["en-IN", "12,34,567", "1234567"],
])("in %s reads %j as %s", (locale, text, decimal) => {
  expect(parseNumber(text, locale)).toBe(decimal);
});

it.each(["en-GB", "de-DE", "fr-FR", "es-ES", "sv-SE", "de-CH", "en-IN", "ar-EG", "fa-IR", "he-IL"])(
  "reads back what %s writes, and what a field shows",
  (locale) => {
    const written = [new Intl.NumberFormat(locale).format(-1234567.125), typedNumber("-1234567.125", locale)];

    expect(written.map((text) => parseNumber(text, locale))).toEqual(["-1234567.125", "-1234567.125"]);
  },
);
