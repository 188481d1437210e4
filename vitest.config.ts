import { defineConfig } from "vitest/config";

// Tests import "gridbalance", which is the built package in dist/. Run ./build.sh first.
export default defineConfig({
  test: {
    include: ["sdk/test/**/*.test.{ts,js,mjs}", "demo/test/**/*.test.{ts,tsx,js,mjs}"],
    testTimeout: 120_000,
    hookTimeout: 300_000,
    // Node loads the built files itself, as it does for users.
    server: { deps: { external: [/\/dist\/[\w-]+\.c?js$/] } },
  },
});
