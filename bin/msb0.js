#!/usr/bin/env node
// scripts/bundle.js makes both files. They load several times sooner than the modules in them.
const require = process.getBuiltinModule("node:module").createRequire(import.meta.url);

require("../dist/launch.cjs").launch(require.resolve("../dist/msb0.cjs"));
