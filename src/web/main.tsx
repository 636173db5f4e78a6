import { StrictMode } from "react";
import { createRoot } from "react-dom/client";
import { BrowserRouter } from "react-router";
import { App } from "./app.js";

const root = document.getElementById("root");
if (!root) throw new Error("index.html has no #root.");

// The browser would open a file that is dropped on it, in place of the page and the work on it.
for (const type of ["dragover", "drop"] as const) {
  addEventListener(type, (event) => event.dataTransfer?.types.includes("Files") && event.preventDefault());
}

createRoot(root).render(
  <StrictMode>
    {/* In a transition, a second click could be applied to the URL from before the first. */}
    <BrowserRouter useTransitions={false}>
      <App />
    </BrowserRouter>
  </StrictMode>,
);
