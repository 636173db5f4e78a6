import js from "@eslint/js";
import reactHooks from "eslint-plugin-react-hooks";
import { defineConfig, globalIgnores } from "eslint/config";
import { posix } from "node:path";
import typescript from "typescript-eslint";

/** The engine's folders. Each may import only those before it, and a package only from the stage named here on. */
const STAGES = [
  "definition",
  "request",
  "sql",
  "drivers",
  "counts",
  "load",
  "iteration",
  "connection",
  "graphql",
  "pothos",
  "type-graphql",
];
const FIRST_STAGE_OF_PACKAGE = {
  dataloader: "load",
  graphql: "graphql",
  "@pothos/core": "pothos",
  "type-graphql": "type-graphql",
};

/** The product's folders, above the engine. Each may import its own layer and those before it. */
const LAYERS = [["db"], ["api"], ["import", "export"], ["server"], ["cli"]];

export default defineConfig(
  globalIgnores(["dist", "coverage", ".pagebound", "**/generated"]),
  js.configs.recommended,
  typescript.configs.recommended,
  {
    files: ["**/*.{js,cjs}"],
    languageOptions: { globals: { process: "readonly", console: "readonly", URL: "readonly" } },
  },
  { files: ["**/*.cjs"], languageOptions: { sourceType: "commonjs" } },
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
  importsRunOneWay(".", []),
  ...engineStages(),
  ...LAYERS.slice(0, -1).flatMap((layer, index) =>
    layer.map((folder) => importsRunOneWay(folder, LAYERS.slice(index + 1).flat())),
  ),
);

function importsRunOneWay(folder, above) {
  const patterns = [
    {
      regex: "/engine/(?!((graphql|pothos|type-graphql)/)?index\\.js$)",
      message: "Import one of the engine's entries, as its other users must.",
    },
  ];
  if (above.length > 0)
    patterns.push({ regex: `^(\\.\\./)+(${above.join("|")})/`, message: "See docs/architecture.md." });
  return {
    files: [posix.join("src", folder, "**")],
    rules: { "no-restricted-imports": ["error", { patterns }] },
  };
}

function engineStages() {
  return STAGES.map((stage, index) => {
    const config = importsRunOneWay(`engine/${stage}`, [...STAGES.slice(index + 1), ...LAYERS.flat()]);
    const later = Object.keys(FIRST_STAGE_OF_PACKAGE).filter(
      (name) => STAGES.indexOf(FIRST_STAGE_OF_PACKAGE[name]) > index,
    );
    // The drivers are reached through Drizzle's session, so that a user installs only their own.
    config.rules["no-restricted-imports"][1].paths = [
      ...later.map((name) => ({ name, allowTypeImports: name === "graphql" })),
      ...["postgres", "pg", "@electric-sql/pglite"],
    ];
    return config;
  });
}
