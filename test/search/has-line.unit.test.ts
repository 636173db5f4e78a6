import { expect, it } from "@jest/globals";
import { drizzle } from "drizzle-orm/postgres-js";
import { orderConnection } from "../../src/api/index.js";
import { range } from "../support/builders.js";

it("does not read a filter twice as often for each hasLine around it", () => {
  let reads = 0;
  const innermost = {
    get number() {
      reads++;
      return { eq: "A" };
    },
  };
  const filter = range(1, 7).reduce<object>((order) => ({ hasLine: { order } }), innermost);

  orderConnection.where({ db: drizzle.mock(), viewer: { role: "staff" } }, filter);

  expect(reads).toBeLessThan(2 ** 5);
});
