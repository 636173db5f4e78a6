import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { expect } from "@jest/globals";
import type axe from "axe-core";
import { sees, type Tab } from "./browser.js";

const AXE = readFileSync(createRequire(import.meta.url).resolve("axe-core/axe.min.js"), "utf8");

/** A folder in which to leave a picture of everything that is checked. */
const { SCREENSHOTS } = process.env;
let serial = 0;

/** What axe finds, light and dark on a desktop and a phone, and any width at which something sticks out sideways. */
export async function faultsOf({ page }: Tab) {
  await sees(() => page.locator(".loading, [aria-busy=true], progress").count(), 0);
  await page.evaluate(AXE);
  const faults: string[] = [];
  for (const [width, colorScheme] of [
    [1280, "light"],
    [1280, "dark"],
    [1000],
    [768],
    [360, "light"],
    [320, "dark"],
  ] as const) {
    await page.setViewportSize({ width, height: 844 });
    const overflows = await page
      .locator("html, dialog, aside, .scroller")
      .evaluateAll((all) => all.some(({ scrollWidth, clientWidth }) => scrollWidth > clientWidth));
    if (overflows) faults.push(`Overflow at ${width}`);
    if (!colorScheme) continue;
    await page.emulateMedia({ colorScheme });
    if (SCREENSHOTS) {
      const name = `${expect.getState().currentTestName}-${++serial}-${width}-${colorScheme}`.replace(
        /\W+/g,
        "-",
      );
      await page.screenshot({ path: `${SCREENSHOTS}/${name}.png` });
    }
    const { violations } = await page.evaluate(() =>
      (globalThis as unknown as { axe: typeof axe }).axe.run({ resultTypes: ["violations"] }),
    );
    faults.push(
      ...violations.flatMap(({ id, nodes }) =>
        nodes.map(({ html }) => `${width} ${colorScheme} ${id}: ${html}`),
      ),
    );
  }
  await page.setViewportSize({ width: 1280, height: 720 });
  return faults;
}
