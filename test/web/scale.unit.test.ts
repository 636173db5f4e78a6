import { expect, it } from "@jest/globals";
import { stepOf } from "../../src/web/list/scale.js";

const ELEVEN_AND_A_HALF_ROWS = { rowHeight: 40, screen: 460 };
const key = (name: string, shiftKey = false) => ({ key: name, shiftKey, altKey: false });
const wheel = (deltaY: number, deltaMode: number, ctrlKey = false) => ({ deltaY, deltaMode, ctrlKey });

it.each([
  [key("PageDown"), 100, 111],
  [key("PageDown"), 100.75, 112],
  [key("PageUp"), 100, 89],
  [key("PageUp"), 100.25, 90],
  [key(" ", true), 100, 89],
  [key("ArrowDown"), 100.5, 101],
  [key("ArrowUp"), 100.5, 100],
  [key("Enter"), 100, undefined],
  [wheel(100, 0), 100, 102.5],
  [wheel(-3, 1), 100, 97],
  [wheel(1, 2), 100, 111],
  [wheel(100, 0, true), 100, undefined],
])("takes %j from row %d to %s", (gesture, from, to) => {
  expect(stepOf(gesture, ELEVEN_AND_A_HALF_ROWS, true)?.(from)).toBe(to);
});
