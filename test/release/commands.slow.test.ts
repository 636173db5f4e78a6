import { expect, it } from "@jest/globals";
import { LATEST_RELEASE, unannounced } from "./recorded.js";
import { commandsAndFlags, missingFrom } from "./surface.js";

it("names in the changelog each flag that is gone", async () => {
  const { commands, flags } = await LATEST_RELEASE.json("surface.json");
  const gone = missingFrom(await commandsAndFlags(".", commands), flags);

  expect(await unannounced(gone.map((flag) => /--[\w-]+/.exec(flag)![0]))).toEqual([]);
});
