import type { CodegenConfig } from "@graphql-codegen/cli";

const config = {
  scalars: { DateTime: "string", Decimal: "string" },
  enumsAsTypes: true,
  useTypeImports: true,
};

export default {
  schema: "schema.graphql",
  importExtension: ".js",
  generates: {
    "test/generated/operations.ts": {
      documents: "test/support/operations.graphql",
      plugins: ["typescript-operations", "typed-document-node"],
      config,
    },
  },
} satisfies CodegenConfig;
