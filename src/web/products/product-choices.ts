import type { Choices } from "../form/definition.js";
import { MOST_CHOICES } from "../form/picker.js";
import {
  CategoryChoicesDocument,
  ProductChoicesDocument,
  TagChoicesDocument,
} from "../generated/operations.js";
import { exactly } from "../list/conditions.js";

export const PRODUCT_CHOICES: Choices = async (client, { search, value }) => {
  const { data } = await client.query({
    query: ProductChoicesDocument,
    variables: { filter: { search, sku: exactly(value) }, first: MOST_CHOICES },
    fetchPolicy: "no-cache",
  });
  return (data?.products.nodes ?? []).map(({ sku, name, category }) => ({
    value: sku,
    name,
    code: sku,
    detail: category ?? undefined,
  }));
};

function namesFrom(query: typeof CategoryChoicesDocument): Choices {
  return async (client, { search, value }) => {
    const variables = { search: search ?? value, first: MOST_CHOICES };
    const { data } = await client.query({ query, variables, fetchPolicy: "no-cache" });
    return (data?.names ?? []).map((name) => ({ value: name, name }));
  };
}

export const CATEGORY_CHOICES = namesFrom(CategoryChoicesDocument);
export const TAG_CHOICES = namesFrom(TagChoicesDocument);
