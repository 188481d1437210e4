import { readFileSync } from "node:fs";
import { defineConfig, type Plugin } from "vite";

/** Vite lists the licences of the page's own libraries, but cannot see what the built SDK contains. */
const sdkLicenses: Plugin = {
  name: "sdk-licenses",
  generateBundle(): void {
    const source = readFileSync(new URL("../dist/THIRD-PARTY-LICENSES.txt", import.meta.url));
    this.emitFile({ type: "asset", fileName: "licenses/sdk.txt", source });
  },
};

export default defineConfig({
  root: import.meta.dirname,
  base: "./",
  plugins: [sdkLicenses],
  build: {
    outDir: "dist",
    target: "es2022",
    // Nothing is inlined, so that the page runs under `default-src 'self'`.
    assetsInlineLimit: 0,
    license: { fileName: "licenses/page.md" },
  },
});
