import type { Choices } from "../form/definition.js";

export const CURRENCY_CHOICES: Choices = (_client, { search, value }) => {
  const names = new Intl.DisplayNames(undefined, { type: "currency" });
  const wanted = (search ?? value).toLowerCase();
  const all = Intl.supportedValuesOf("currency").map((code) => ({
    value: code,
    name: names.of(code) ?? code,
    code,
  }));
  return Promise.resolve(all.filter(({ name, code }) => `${name} ${code}`.toLowerCase().includes(wanted)));
};
