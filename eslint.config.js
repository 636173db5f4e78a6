import js from "@eslint/js";
import reactHooks from "eslint-plugin-react-hooks";
import { defineConfig, globalIgnores } from "eslint/config";
import typescript from "typescript-eslint";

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
  importsRunOneWay("connection", [
    "cli",
    "server",
    "orders",
    "customers",
    "products",
    "transfer",
    "graph",
    "db",
  ]),
  importsRunOneWay("db", ["cli", "server", "orders", "customers", "products", "transfer", "graph"]),
  importsRunOneWay("{orders,customers,products,transfer,graph}", ["cli", "server"]),
  importsRunOneWay("server", ["cli"]),
);

function importsRunOneWay(folder, above) {
  const patterns = [{ regex: `^(\\.\\./)+(${above.join("|")})/`, message: "See docs/architecture.md." }];
  return { files: [`src/${folder}/**`], rules: { "no-restricted-imports": ["error", { patterns }] } };
}
