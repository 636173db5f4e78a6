import { ON_CITUS, ON_FORMS } from "./test/citus/suite.js";

/** These need neither PostgreSQL nor dist/. */
const UNIT = ["**/*.unit", "server/build-schema"];

/** These are slow by nature: they start many processes, wait out real timeouts, or need big data. */
const SLOW = [
  "**/*.slow",
  "db/{accounts,demo,embedded,migrate,neighbour}",
  "marks/{buffers,hidden-rows,random-writes}",
  "release/stored",
  "server/random-input",
  "export/{export-faults,export-lists}",
  "import/{cli,manual,profiles,round-trip}",
];

/** These run in both `main` and `slow`, which share out the drivers (see test/library/drivers.ts). */
const ON_EACH_DRIVER = "{library,marks}/drivers";

/** Guards against hangs. Each leaves room for a slow machine on which one core is busy. */
const [QUICK, PATIENT] = [90_000, 300_000];

const files = (...names) => names.map((name) => `**/test/${name}.test.ts`);
const except = (...names) => files(...names).map((glob) => `!${glob}`);

const project = (displayName, testMatch, timeout, { globals, ...options } = {}) => ({
  displayName,
  testMatch,
  roots: ["test"],
  extensionsToTreatAsEsm: [".ts"],
  moduleNameMapper: { "^(\\.{1,2}/.*)\\.js$": "$1", "^pagebound$": "<rootDir>/src/index.ts" },
  transform: { "\\.ts$": "./test/support/jest/transform.js" },
  setupFilesAfterEnv: ["./test/support/jest/timeout.ts"],
  coveragePathIgnorePatterns: ["<rootDir>/(?!src/)"],
  globals: { TEST_TIMEOUT_MS: timeout, ...globals },
  ...options,
});

const postgres = {
  globalSetup: "./test/support/start-postgres.js",
  globalTeardown: "./test/support/stop-postgres.js",
};
const shards = (SHARDING) => ({ testEnvironment: "./test/citus/environment.js", globals: { SHARDING } });
const citus = { globalSetup: "./test/citus/require-citus.js" };

const OWN_FOLDERS = "{faults,web,package,citus}/**/*";

export default {
  // More would want more connections than PostgreSQL allows by default.
  maxWorkers: 2,
  // Node never frees the ES modules of a test file that has ended.
  workerIdleMemoryLimit: "1GB",
  coverageProvider: "v8",
  projects: [
    project("unit", files(...UNIT), QUICK, { globals: { UNIT: true } }),
    project("main", [...files("**/*"), ...except(...UNIT, ...SLOW, OWN_FOLDERS)], QUICK, postgres),
    project("sharded", files(...ON_FORMS), PATIENT, { ...postgres, ...shards("forms") }),
    project("slow", [...files(...SLOW, ON_EACH_DRIVER), ...except(OWN_FOLDERS)], PATIENT, {
      ...postgres,
      globals: { SLOW: true },
    }),
    project("citus", [...files(...ON_CITUS), ...except(...UNIT)], PATIENT, { ...citus, ...shards("citus") }),
    project("faults", [...files("faults/**/*"), ...except(...UNIT)], PATIENT, postgres),
    project("browser", [...files("web/**/*"), ...except(...UNIT)], PATIENT, postgres),
    project("package", files("package/**/*"), PATIENT, postgres),
  ],
};
