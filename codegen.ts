import type { CodegenConfig } from "@graphql-codegen/cli";

const plugins = ["typescript-operations", "typed-document-node"];
const config = {
  scalars: { DateTime: "string", Decimal: "string" },
  enumsAsTypes: true,
  useTypeImports: true,
};

export default {
  schema: "schema.graphql",
  importExtension: ".js",
  generates: {
    "src/web/generated/operations.ts": { documents: "src/web/**/*.graphql", plugins, config },
    "test/generated/operations.ts": { documents: "test/support/operations.graphql", plugins, config },
  },
} satisfies CodegenConfig;
