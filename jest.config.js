const shared = {
  extensionsToTreatAsEsm: [".ts"],
  moduleNameMapper: { "^(\\.{1,2}/.*)\\.js$": "$1", "^pagebound$": "<rootDir>/src/index.ts" },
  transform: { "\\.ts$": ["ts-jest", { useESM: true, diagnostics: false }] },
  globalSetup: "./test/support/start-postgres.js",
  globalTeardown: "./test/support/stop-postgres.js",
};

export default {
  testTimeout: 120_000,
  projects: [
    {
      ...shared,
      displayName: "main",
      roots: ["test"],
      testPathIgnorePatterns: ["<rootDir>/test/(faults|web|package)/"],
    },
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
