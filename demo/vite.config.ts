import { defineConfig } from "vite";

export default defineConfig({
  root: import.meta.dirname,
  base: "./",
  // Nothing is inlined, so that the page runs under `default-src 'self'`.
  build: { outDir: "dist", assetsInlineLimit: 0, target: "es2022" },
  worker: { format: "es" },
});
