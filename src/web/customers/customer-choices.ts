import type { Choices } from "../form/definition.js";
import { MOST_CHOICES } from "../form/picker.js";
import { CustomerChoicesDocument, CustomerDocument } from "../generated/operations.js";

function customersBy(key: "id" | "handle", includeArchived: boolean): Choices {
  return async (client, { search, value }) => {
    const fetchPolicy = "no-cache";
    const variables = { filter: { search, includeArchived }, first: MOST_CHOICES };
    const found =
      value === undefined
        ? (await client.query({ query: CustomerChoicesDocument, variables, fetchPolicy })).data?.customers
            .nodes
        : [
            (await client.query({ query: CustomerDocument, variables: { [key]: value }, fetchPolicy })).data
              ?.customer,
          ];
    return (found ?? [])
      .filter((customer) => !!customer)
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
