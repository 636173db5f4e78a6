import { TestEnvironment } from "jest-environment-node";
import { LEFT_OUT } from "./suite.js";

/** Skips the tests that LEFT_OUT names. */
export default class extends TestEnvironment {
  handleTestEvent({ name, test }) {
    if (
      name === "test_start" &&
      Object.values(LEFT_OUT)
        .flat()
        .some((start) => test.name.startsWith(start))
    )
      test.mode = "skip";
  }
}
