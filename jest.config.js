import { ON_CITUS, ON_FORMS } from "./test/citus/suite.js";

const shared = {
  extensionsToTreatAsEsm: [".ts"],
  moduleNameMapper: { "^(\\.{1,2}/.*)\\.js$": "$1", "^pagebound$": "<rootDir>/src/index.ts" },
  transform: { "\\.ts$": ["ts-jest", { useESM: true, diagnostics: false }] },
  globalSetup: "./test/support/start-postgres.js",
  globalTeardown: "./test/support/stop-postgres.js",
};

const onShards = (SHARDING, names) => ({
  ...shared,
  roots: ["test"],
  testMatch: names.map((name) => `<rootDir>/test/${name}.test.ts`),
  testEnvironment: "./test/citus/environment.js",
  globals: { SHARDING },
});

export default {
  // A guard against hangs, with room for a slow machine that runs two suites at once.
  testTimeout: 300_000,
  // More would want more connections than PostgreSQL allows by default.
  maxWorkers: 2,
  // Node never frees the ES modules of a finished test file.
  workerIdleMemoryLimit: "800MB",
  projects: [
    {
      ...shared,
      displayName: "main",
      roots: ["test"],
      testPathIgnorePatterns: ["<rootDir>/test/(faults|web|package|citus)/"],
    },
    { ...onShards("forms", ON_FORMS), displayName: "sharded" },
    { ...onShards("citus", ON_CITUS), displayName: "citus", globalSetup: "./test/citus/require-citus.js" },
    ...Object.entries({ faults: "test/faults", browser: "test/web", package: "test/package" }).map(
      ([displayName, root]) => ({
        ...shared,
        displayName,
        roots: ["test"],
        testMatch: [`<rootDir>/${root}/**/*.test.ts`],
      }),
    ),
  ],
};
