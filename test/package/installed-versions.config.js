// Runs the library's tests on the packed engine, and on the other packages that are installed in the folder INSTALLED_IN.
import path from "node:path";
import usual from "../../jest.config.js";

const rootDir = path.resolve(import.meta.dirname, "../..");

/** These need the server's package or type-graphql, which stay on Drizzle 0.45 and graphql 16. */
const LEFT_OUT = "{entries,released-program,statements-page,type-graphql}";

const installed = (name, testMatch) => ({
  ...usual.projects.find(({ displayName }) => displayName === name),
  rootDir,
  testMatch,
  resolver: "./test/package/installed-versions.resolver.cjs",
});

export default {
  rootDir,
  projects: [
    installed("main", ["**/test/library/*.test.ts", `!**/${LEFT_OUT}.test.ts`]),
    installed("slow", ["**/test/library/drivers.test.ts"]),
  ],
};
