import { expect, it } from "@jest/globals";
import { RELEASES } from "./recorded.js";
import { commandsAndFlags, missingFrom } from "./surface.js";

it.each(RELEASES)("has every command and flag of release $version", async (release) => {
  const { commands, flags } = await release.json("surface.json");

  expect(missingFrom(await commandsAndFlags(".", commands), flags)).toEqual([]);
});
