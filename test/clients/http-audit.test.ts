import { expect, it } from "@jest/globals";
import { auditServer } from "graphql-http";
import { anApi } from "../support/api.js";

/** The audit is older than the specification, which now wants 400 and 422 here. test/server/http.test.ts has those. */
const OUTDATED = /on (document (parsing|validation)|variable coercion) failure/;

it("fails no MUST or SHOULD of the GraphQL over HTTP audit", async () => {
  const results = await auditServer({ url: (await anApi()).url });
  const binding = results.filter(({ name }) => /^(MUST|SHOULD)/.test(name) && !OUTDATED.test(name));

  expect(binding.length).toBeGreaterThan(20);
  expect(binding.filter(({ status }) => status !== "ok").map(({ name }) => name)).toEqual([]);
});
