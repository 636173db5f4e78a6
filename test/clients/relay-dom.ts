import { jest } from "@jest/globals";
import { Window } from "happy-dom";
import { createElement, Suspense, type FunctionComponent } from "react";
import { RelayEnvironmentProvider } from "react-relay";
import type { IEnvironment } from "relay-runtime";
import { atEnd } from "../support/database.js";

const window = new Window();
// React DOM looks for these as it loads. From version 21, Node has a navigator of its own, which cannot be replaced.
Object.assign(globalThis, { window, document: window.document });
globalThis.navigator ??= window.navigator as never;
const { createRoot } = await import("react-dom/client");
atEnd(() => window.happyDOM.close());

// Relay keeps the data of a suspended render for five minutes, on a timer that would keep Jest from exiting.
const timers = jest.spyOn(globalThis, "setTimeout");
atEnd(() => timers.mock.results.forEach(({ value }) => (value as NodeJS.Timeout).unref()));

/** The element that a component is rendered into. */
export function render(component: FunctionComponent, variables: object, environment: IEnvironment) {
  const page = window.document.createElement("div");
  const root = createRoot(page as unknown as Element);
  const children = createElement(Suspense, null, createElement(component, variables));
  root.render(createElement(RelayEnvironmentProvider, { environment, children }));
  atEnd(() => root.unmount());
  return page;
}
