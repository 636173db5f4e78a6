import react from "@vitejs/plugin-react";
import { defineConfig } from "vite";

export default defineConfig({
  root: "src/web",
  plugins: [react()],
  build: {
    outDir: "../../dist/web",
    emptyOutDir: true,
    // The content security policy allows no data: URLs.
    assetsInlineLimit: 0,
    // The app is one script, so that no part of it can fail to load while there is work on the page.
    chunkSizeWarningLimit: 700,
    license: { fileName: "licenses.md" },
  },
});
