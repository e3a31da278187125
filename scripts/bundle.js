// Joins the compiled command line and its small libraries into one file, for a quick start.
import { writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { build } from "vite";
import * as keys from "../dist/node/code-keys.js";
import { licencesOf } from "./licences.js";

const dist = fileURLToPath(new URL("../dist", import.meta.url));

/** These start markdown-it, yaml and zod, so each is run only when one of its exports is used. */
const LAZY = ["spec/page/markdown.js", "spec/yaml/document.js", "spec/yaml/schema.js"];
/** Large, and loaded by one command each. */
const EXTERNAL = /^z3-solver/;
/** Outside the bundle too. A stand-in requires each, or its `import` would rise to the top. */
const DEFERRED =
  /^(prettier|vscode-|node:(child_process|crypto|http|os|stream|timers|worker_threads))/;
/** Ohm starts when a grammar is first used. */
const GRAMMAR = /\.ohm-bundle\.js$/;

const inDist = (path) => relative(dist, path).replaceAll("\\", "/");
const standIn = (path) => `${path}.lazy.cjs`;

/** A module that requires another when one of its exports is first used. */
function gettersFor(id, exports) {
  const getters = Object.keys(exports).map(
    (name) => `get ${name}() { return (real ??= require(${JSON.stringify(id)})).${name}; }`,
  );
  return `let real; module.exports = { ${getters.join(", ")} };`;
}

/** As launch.cjs wants it. Text that is all ASCII needs no decoding, and takes half the memory. */
function launchable(code) {
  const escape = (letter) => `\\u${letter.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return `(function (module, exports, require, __filename) {${code.replace(/[\u0080-\uffff]/g, escape)}\n})`;
}

const plugin = {
  name: "msb0",
  enforce: "pre",
  resolveId(source, importer) {
    if (DEFERRED.test(source)) {
      const id = `\0${standIn(source)}`;
      return importer === id ? { id: source, external: true } : id;
    }
    if (!importer || !source.startsWith(".")) return undefined;
    const path = join(importer, "..", source);
    return (LAZY.includes(inDist(path)) || GRAMMAR.test(path)) && importer !== standIn(path)
      ? standIn(path)
      : undefined;
  },
  async load(path) {
    const [, library] = /^\0(.*)\.lazy\.cjs$/.exec(path) ?? [];
    if (library === "node:child_process") return gettersFor(library, await import(library));
    if (library) return `module.exports = require(${JSON.stringify(library)});`;
    if (inDist(path) === "node/code-keys.js")
      return Object.entries(keys)
        .map(([name, key]) => `export const ${name} = () => ${key()};`)
        .join("\n");
    const [, real] = /^(.*)\.lazy\.cjs$/.exec(path) ?? [];
    if (!real) return undefined;
    if (!GRAMMAR.test(real)) return gettersFor(real, await import(pathToFileURL(real).href));
    return `const real = () => require(${JSON.stringify(real)}).default;
      module.exports = { match: (...all) => real().match(...all), createSemantics: () => real().createSemantics() };`;
  },
  // A module still finds files from where it was compiled to.
  transform(code, path) {
    const own = `require("node:path").join(__filename, "..", ${JSON.stringify(inDist(path))})`;
    return code.replaceAll("import.meta.url", `require("node:url").pathToFileURL(${own}).href`);
  },
};

async function bundle(entry, name, finish = (code) => code) {
  const { output } = await build({
    configFile: false,
    logLevel: "error",
    plugins: [plugin],
    ssr: { noExternal: true },
    build: {
      ssr: join(dist, entry),
      write: false,
      rolldownOptions: {
        external: EXTERNAL,
        output: { format: "cjs", codeSplitting: false, dynamicImportInCjs: false, comments: false },
      },
    },
  });
  writeFileSync(join(dist, name), finish(output[0].code));
  return output[0].moduleIds;
}

await bundle("node/launch.js", "launch.cjs");
const modules = await bundle("cli/entry.js", "msb0.cjs", launchable);
writeFileSync(join(dist, "msb0.licences.txt"), licencesOf(modules));
