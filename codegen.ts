// Types the GraphQL operations of the order browser and of the tests. `npm run generate` runs it.
import type { CodegenConfig } from "@graphql-codegen/cli";

const plugins = ["typescript-operations", "typed-document-node"];

export default {
  schema: "schema.graphql",
  importExtension: ".js",
  config: {
    scalars: { DateTime: "string", Decimal: "string" },
    enumsAsTypes: true,
    useTypeImports: true,
  },
  generates: {
    "src/web/generated/operations.ts": { documents: "src/web/**/*.graphql", plugins },
    "test/generated/operations.ts": { documents: "test/support/**/*.graphql", plugins },
  },
} satisfies CodegenConfig;
