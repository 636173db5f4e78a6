import { expect, it } from "@jest/globals";
import { anApi } from "../support/api.js";
import { aCustomer, aProduct, range } from "../support/builders.js";

const api = await anApi();
await aProduct(api, { category: "Women's", tags: ["gift", "100%"] });
await aProduct(api, { category: "Gentlemen's", tags: ["gift"] });
await aProduct(api, { category: "men's" });
await aProduct(api, { category: "Crème brûlée", tags: ["Größe"] });
await aProduct(api);
for (const country of ["Peru", "México", "Peru", null]) await aCustomer(api, { country });

it.each([
  ["productCategories", ["Crème brûlée", "Gentlemen's", "men's", "Women's"]],
  [`productCategories(search: "MEN'S", first: 2)`, ["men's", "Gentlemen's"]],
  ["productTags", ["100%", "gift", "Größe"]],
  ['productCategories(search: " brulee CREME")', ["Crème brûlée"]],
  ['productTags(search: "grosse")', ["Größe"]],
  ['productTags(search: "%")', ["100%"]],
  ["customerCountries", ["México", "Peru"]],
  ['customerCountries(search: "mexico")', ["México"]],
])("lists %s", async (field, names) => {
  expect(await api.query(`{ names: ${field} }`)).toEqual({ names });
});

it.each(["first: -1", "first: 1001", 'search: "\\u0000"'])("refuses %s", async (args) => {
  const { errors } = await api.send(`{ productTags(${args}) }`);

  expect(errors).toMatchObject([{ extensions: { code: "BAD_USER_INPUT" } }]);
});

it("gives every tag, or else says how to ask for fewer", async () => {
  await aProduct(api, { tags: range(1, 1000).map((n) => `size ${n}`) });

  expect((await api.query('{ productTags(search: "size") }')).productTags).toHaveLength(1000);
  expect(await api.errors("{ productTags }")).toEqual([
    "BAD_USER_INPUT: There are more than 1000. Pass first to get some of them, or search.",
  ]);
});
