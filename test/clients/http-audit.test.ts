import { expect, it } from "@jest/globals";
import { auditServer } from "graphql-http";
import { anApi, WITH_AUTH } from "../support/api.js";

/** The levels of the audits that ran, and why any MUST or SHOULD failed. */
async function audit(url: string, fetchFn = fetch) {
  const results = (await auditServer({ url, fetchFn })).filter(({ name }) => !name.startsWith("MAY"));
  return {
    levels: new Set(results.map(({ name }) => name.split(" ")[0])),
    failures: results.flatMap((result) => (result.status === "ok" ? [] : `${result.name}: ${result.reason}`)),
  };
}

const PASSED = { levels: new Set(["MUST", "SHOULD"]), failures: [] };

it("fails no MUST or SHOULD of the GraphQL over HTTP audit", async () => {
  expect(await audit((await anApi()).url)).toEqual(PASSED);
});

it("fails none with auth on either", async () => {
  const api = await anApi(WITH_AUTH);
  const authorization = `Bearer ${await api.tokenFor({ role: "staff" })}`;

  const result = await audit(api.url, (url, init) =>
    fetch(url, { ...init, headers: { ...init?.headers, authorization } }),
  );

  expect(result).toEqual(PASSED);
});
