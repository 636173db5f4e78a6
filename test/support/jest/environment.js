import { AsyncLocalStorage } from "node:async_hooks";
import { ModernFakeTimers } from "@jest/fake-timers";
import { TestEnvironment } from "jest-environment-node";

/** Jest's matchers run in a context of their own, and compare what they are given with these. */
const BUILT_INS = { Array, BigInt, Boolean, Date, Error, Function, Map, Number, Object, RegExp, Set, String };

// Jest makes an AsyncLocalStorage for each test file. Until it is disabled, it slows down every promise of later files.
const storages = new Set();
const { run } = AsyncLocalStorage.prototype;
AsyncLocalStorage.prototype.run = function (...args) {
  storages.add(this);
  return run.apply(this, args);
};

/** Goes with runtime.js, which runs the tests in Node's main context: it undoes what a test file changed there. */
export default class extends TestEnvironment {
  #env = { ...process.env };
  #globals = new Set(Object.getOwnPropertyNames(globalThis));
  #console = console;

  constructor(config, context) {
    super(config, context);
    const { globals, testTimeout } = config.projectConfig;
    // Jest itself reads only the timeout of the whole run, or else this property.
    Object.assign(this.global, BUILT_INS, { [Symbol.for("TEST_TIMEOUT_SYMBOL")]: testTimeout });
    Object.assign(globalThis, globals, { console: context.console, TEST_TIMEOUT_MS: testTimeout });
    this.fakeTimersModern = new ModernFakeTimers({ config: config.projectConfig, global: globalThis });
  }

  async setup() {
    await super.setup();
    // Jest asks for 100 frames, which each `expect` and each GraphQL error would pay for.
    Error.stackTraceLimit = 20;
  }

  async teardown() {
    await super.teardown();
    for (const storage of storages) storage.disable();
    storages.clear();
    for (const name of Object.keys(process.env)) if (!(name in this.#env)) delete process.env[name];
    Object.assign(process.env, this.#env);
    // Among the added globals is type-graphql's list of decorated classes.
    for (const name of Object.keys(globalThis)) if (!this.#globals.has(name)) delete globalThis[name];
    globalThis.console = this.#console;
  }
}
