import { ON_CITUS, ON_FORMS } from "./test/citus/suite.js";

/** These need neither PostgreSQL nor dist/. */
const UNIT = ["**/*.unit", "server/{build-schema,descriptions}", "transfer/values", "connection/scalars"];

/** These are slow by nature: they start many processes, or need big data. */
const SLOW = ["**/*.slow"];

const files = (names) => names.map((name) => `**/test/${name}.test.ts`);
const without = (names) => files(names).map((glob) => `!${glob}`);

const withoutPostgres = {
  roots: ["test"],
  extensionsToTreatAsEsm: [".ts"],
  moduleNameMapper: { "^(\\.{1,2}/.*)\\.js$": "$1", "^pagebound$": "<rootDir>/src/index.ts" },
  transform: { "\\.ts$": "./test/support/jest/transform.js" },
  runtime: "./test/support/jest/runtime.js",
  testEnvironment: "./test/support/jest/environment.js",
};

const project = (displayName, testMatch) => ({
  ...withoutPostgres,
  displayName,
  testMatch,
  globalSetup: "./test/support/start-postgres.js",
  globalTeardown: "./test/support/stop-postgres.js",
});

const onShards = (SHARDING) => ({ testEnvironment: "./test/citus/environment.js", globals: { SHARDING } });

export default {
  // A guard against hangs, with room for a slow machine that runs two suites at once.
  testTimeout: 300_000,
  // More would want more connections than PostgreSQL allows by default.
  maxWorkers: 2,
  projects: [
    { ...withoutPostgres, displayName: "unit", testMatch: files(UNIT), globals: { UNIT: true } },
    project("main", [...files(["**/*"]), ...without([...UNIT, ...SLOW, "{faults,web,package,citus}/**/*"])]),
    { ...project("sharded", files(ON_FORMS)), ...onShards("forms") },
    project("slow", files(SLOW)),
    {
      ...project("citus", files(ON_CITUS)),
      ...onShards("citus"),
      globalSetup: "./test/citus/require-citus.js",
    },
    project("faults", [...files(["faults/**/*"]), ...without(UNIT)]),
    project("browser", [...files(["web/**/*"]), ...without(UNIT)]),
    project("package", files(["package/**/*"])),
  ],
};
