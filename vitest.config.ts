import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    setupFiles: ["test/support/seed.ts"],
    // Generous, because no test measures speed and many start real processes.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
