import js from "@eslint/js";
import reactHooks from "eslint-plugin-react-hooks";
import { defineConfig, globalIgnores } from "eslint/config";
import typescript from "typescript-eslint";

/** The engine's folders. Each may import only those before it, and a package only from the stage named here on. */
const STAGES = [
  "definition",
  "request",
  "sql",
  "driver",
  "load",
  "iteration",
  "api",
  "graphql",
  "type-graphql",
];
const FIRST_STAGE_OF_PACKAGE = { dataloader: "load", graphql: "graphql", "type-graphql": "type-graphql" };

export default defineConfig(
  globalIgnores(["dist", ".pagebound", "**/generated"]),
  js.configs.recommended,
  typescript.configs.recommended,
  {
    files: ["**/*.js"],
    languageOptions: { globals: { process: "readonly", console: "readonly", URL: "readonly" } },
  },
  {
    files: ["src/**/*.{ts,tsx}"],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/no-non-null-assertion": "error",
    },
  },
  { files: ["src/web/**/*.{ts,tsx}"], extends: [reactHooks.configs.flat.recommended] },
  ...engineStages(),
  importsRunOneWay("db", ["cli", "server", "orders", "customers", "products", "transfer", "graph"]),
  importsRunOneWay("{orders,customers,products,transfer,graph}", ["cli", "server"]),
  importsRunOneWay("server", ["cli"]),
);

function importsRunOneWay(folder, above) {
  const patterns = [{ regex: `^(\\.\\./)+(${above.join("|")})/`, message: "See docs/architecture.md." }];
  return { files: [`src/${folder}/**`], rules: { "no-restricted-imports": ["error", { patterns }] } };
}

function engineStages() {
  const product = [
    "cli",
    "server",
    "orders",
    "customers",
    "products",
    "transfer",
    "graph",
    "db",
    "changes",
    "finding",
  ];
  return STAGES.map((stage, index) => {
    const config = importsRunOneWay(`connection/${stage}`, [...STAGES.slice(index + 1), ...product]);
    const later = Object.keys(FIRST_STAGE_OF_PACKAGE).filter(
      (name) => STAGES.indexOf(FIRST_STAGE_OF_PACKAGE[name]) > index,
    );
    // The drivers are reached through Drizzle's session, so that a user installs only their own.
    config.rules["no-restricted-imports"][1].paths = [...later, "postgres", "pg", "@electric-sql/pglite"];
    return config;
  });
}
