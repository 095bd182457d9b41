import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    setupFiles: ["test/support/setup.ts"],
    // Loading and compiling the server anew for each file would be a third of the run.
    isolate: false,
    // Generous, because no test measures speed and many start real processes.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // The default leaves a core idle, which on two cores is half of them.
    maxWorkers: Math.max(3, availableParallelism()),
    projects: [
      {
        extends: true,
        test: { name: "main", include: ["test/**/*.test.ts"], exclude: ["test/store/postgres/**"] },
      },
      // Whatever rests on the store runs again, with `startHub` and `aStore` on PostgreSQL.
      {
        extends: true,
        test: {
          name: "postgres",
          include: ["test/{store,aggregator,server}/**/*.test.ts"],
          globalSetup: ["test/support/postgres-setup.ts"],
        },
      },
    ],
  },
});
