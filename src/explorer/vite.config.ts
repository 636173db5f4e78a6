import { defineConfig } from "vite";

export default defineConfig({
  base: "/graphiql/",
  build: {
    outDir: "../../dist/graphiql",
    emptyOutDir: true,
    chunkSizeWarningLimit: 1500,
    // React libraries mark their modules "use client", which means nothing here.
    rolldownOptions: { checks: { moduleLevelDirective: false } },
    license: { fileName: "licenses.md" },
  },
});
