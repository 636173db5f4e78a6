// Playwright drives only its own build of Firefox. The system's speaks WebDriver BiDi, of which little is needed.
import { spawn } from "node:child_process";
import { EventEmitter, once } from "node:events";
import { writeFile } from "node:fs/promises";
import path from "node:path";
import { WebSocket } from "ws";
import { aFolder, eventually } from "../support/cli.js";
import { atEnd } from "../support/database.js";
import { onPath } from "./browser.js";

const PREFERENCES = `
  user_pref("network.dns.disabled", true);
  user_pref("intl.locale.requested", "en-US");
  user_pref("widget.gtk.overlay-scrollbars.enabled", false);`;

export const ENTER = "\uE007";

export async function aFirefox() {
  const profile = await aFolder();
  await writeFile(path.join(profile, "user.js"), PREFERENCES);
  const flags = ["--headless", "--remote-debugging-port=0", "--profile", profile, "about:blank"];
  const child = spawn(onPath("firefox-esr", "firefox"), flags, {
    env: { PATH: process.env.PATH, HOME: profile },
    stdio: ["ignore", "ignore", "pipe"],
  });
  const exited = once(child, "exit");
  atEnd(() => (child.kill(), exited));
  let log = "";
  child.stderr.on("data", (text) => (log += text));
  const [, address] = await eventually(() => /BiDi listening on (\S+)\n/.exec(log));

  const socket = new WebSocket(`${address}/session`);
  const replies = new EventEmitter();
  socket.on("message", (data: Buffer) => {
    const reply = JSON.parse(data.toString());
    replies.emit(String(reply.id), reply);
  });
  await once(socket, "open");
  let id = 0;
  async function send(method: string, params: object) {
    socket.send(JSON.stringify({ id: ++id, method, params }));
    const [{ result, error, message }] = await once(replies, String(id));
    if (error) throw new Error(`${method}: ${message}`);
    return result;
  }
  await send("session.new", { capabilities: {} });
  const { context } = await send("browsingContext.create", { type: "tab" });
  await send("browsingContext.setViewport", { context, viewport: { width: 1280, height: 720 } });

  /** A member of the first element that matches, such as "innerText". */
  async function read(selector: string, member: string) {
    const expression = `JSON.stringify(document.querySelector(${JSON.stringify(selector)})?.${member} ?? null)`;
    const { result } = await send("script.evaluate", {
      expression,
      target: { context },
      awaitPromise: false,
    });
    return JSON.parse(result.value);
  }
  const perform = (type: string, actions: object[]) =>
    send("input.performActions", { context, actions: [{ type, id: type, actions }] });
  /** Presses the mouse at one point, and lets go at another. */
  const drag = (from: object, to: object) =>
    perform("pointer", [
      { type: "pointerMove", ...from },
      { type: "pointerDown", button: 0 },
      { type: "pointerMove", ...to, duration: 300 },
      { type: "pointerMove", ...to },
      { type: "pointerUp", button: 0 },
    ]);
  const boxOf = (selector: string): Promise<DOMRect> =>
    eventually(() => read(selector, "getBoundingClientRect()"));

  return {
    drag,
    boxOf,
    open: (url: string) => send("browsingContext.navigate", { context, url, wait: "complete" }),
    textOf: (selector: string): Promise<string | null> => read(selector, "innerText"),
    /** Near its left edge, where a date has its first part. */
    async click(selector: string) {
      const { x, y } = await boxOf(selector);
      await drag({ x: x + 15, y: y + 15 }, { x: x + 15, y: y + 15 });
    },
    type: (text: string) =>
      perform(
        "key",
        Array.from(text).flatMap((value) => [
          { type: "keyDown", value },
          { type: "keyUp", value },
        ]),
      ),
  };
}
