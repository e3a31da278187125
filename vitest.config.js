import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    // The bundled specs are read once for each worker, not once for each file.
    isolate: false,
    maxWorkers: "100%",
    testTimeout: 120_000,
    env: { NO_COLOR: "1" },
  },
});
