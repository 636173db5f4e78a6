import { ModernFakeTimers } from "@jest/fake-timers";
import { TestEnvironment } from "jest-environment-node";

/** Jest's matchers run in a context of their own, and compare what they are given with these. */
const BUILT_INS = { Array, BigInt, Boolean, Date, Error, Function, Map, Number, Object, RegExp, Set, String };

/** Goes with runtime.js, which runs the tests in Node's main context: it undoes what a test file changed there. */
export default class extends TestEnvironment {
  #env = { ...process.env };
  #globals = Object.getOwnPropertyDescriptors(globalThis);

  constructor(config, context) {
    super(config, context);
    Object.assign(this.global, BUILT_INS);
    Object.assign(globalThis, config.projectConfig.globals, { console: context.console });
    this.fakeTimersModern = new ModernFakeTimers({ config: config.projectConfig, global: globalThis });
  }

  async teardown() {
    await super.teardown();
    for (const name of Object.keys(process.env)) if (!(name in this.#env)) delete process.env[name];
    Object.assign(process.env, this.#env);
    // Among the added globals is type-graphql's list of decorated classes.
    for (const name of Object.keys(globalThis)) if (!(name in this.#globals)) delete globalThis[name];
    globalThis.console = this.#globals.console.value;
  }
}
