import { dirname, join, relative } from "node:path";
import { fileURLToPath } from "node:url";
import { normalizePath } from "vite";
import { defineConfig } from "vitest/config";

const root = fileURLToPath(new URL(".", import.meta.url));

const literal = (text) => text.replace(/[^\w/]/g, "\\$&");

// Vitest reaches every import of a module that it compiles through a getter, which slows the
// interpreter. So `npm test` builds first, and has Node load dist/ itself wherever a test imports
// src/. Plain `npx vitest` reads src/, and needs no build.
const built = {
  name: "built",
  enforce: "pre",
  resolveId(source, importer) {
    if (!importer || !source.startsWith(".")) return undefined;
    const path = relative(join(root, "src"), join(dirname(importer), source));
    return path.startsWith("..") ? undefined : normalizePath(join(root, "dist", path));
  },
};

export default defineConfig(({ mode }) => ({
  plugins: mode === "built" ? [built] : [],
  test: {
    include: ["test/**/*.test.ts"],
    server: { deps: { external: [new RegExp(`^${literal(normalizePath(root))}dist/`)] } },
    // The bundled specs are read once for each worker, not once for each file.
    isolate: false,
    maxWorkers: "100%",
    testTimeout: 120_000,
    env: { NO_COLOR: "1" },
  },
}));
