// What the pickers offer.

import { MOST_CHOICES, type Choices } from "./form/definition.js";
import {
  CategoryChoicesDocument,
  CountryChoicesDocument,
  CustomerDocument,
  CustomersDocument,
  ProductsDocument,
  TagChoicesDocument,
} from "./generated/operations.js";
import { exactly } from "./list/definition.js";

const BY_NAME = { orderBy: { field: "NAME" }, first: MOST_CHOICES, lands: false } as const;

function customersBy(key: "id" | "handle", includeArchived: boolean): Choices {
  return async (client, { search, value }) => {
    const variables = { filter: { search, includeArchived }, ...BY_NAME };
    const one = { [key === "id" ? "id" : "key"]: value };
    const found =
      value === undefined
        ? (await client.query({ query: CustomersDocument, variables })).data?.customers.edges
        : [{ node: (await client.query({ query: CustomerDocument, variables: one })).data?.subject }];
    return (found ?? [])
      .flatMap(({ node }) => node ?? [])
      .map(({ name, email, country, archivedAt, ...keys }) => ({
        value: keys[key],
        name,
        code: keys.handle,
        detail: [email, country, archivedAt && "archived"].filter(Boolean).join(" · "),
      }));
  };
}

/** For a filter, which keeps the handle in the address. */
export const ANY_CUSTOMER = customersBy("handle", true);

/** For an order, which names its customer by id. */
export const CURRENT_CUSTOMER = customersBy("id", false);

export const PRODUCT_CHOICES: Choices = async (client, { search, value }) => {
  const variables = { filter: { search, sku: exactly(value) }, ...BY_NAME };
  const { data } = await client.query({ query: ProductsDocument, variables });
  const products = data?.products.edges.map(({ node }) => node) ?? [];
  return products.map(({ sku, name, category }) => ({ value: sku, name, code: sku, detail: category ?? "" }));
};

function namesFrom(query: typeof CategoryChoicesDocument): Choices {
  return async (client, { search, value }) => {
    const variables = { search: search ?? value, first: MOST_CHOICES };
    const { data } = await client.query({ query, variables });
    return (data?.names ?? []).map((name) => ({ value: name, name }));
  };
}

export const CATEGORY_CHOICES = namesFrom(CategoryChoicesDocument);
export const TAG_CHOICES = namesFrom(TagChoicesDocument);
export const COUNTRY_CHOICES = namesFrom(CountryChoicesDocument);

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
