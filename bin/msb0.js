#!/usr/bin/env node
// scripts/bundle.js makes both files. They load several times sooner than the modules in them, and
// this one is CommonJS so that Node need not start its loader of modules.
require("../dist/launch.cjs").launch(require.resolve("../dist/msb0.cjs"));
