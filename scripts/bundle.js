// Joins the compiled command line and its small libraries into one file, for a quick start.
import { writeFileSync } from "node:fs";
import { join, relative } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { build } from "vite";
import { licencesOf } from "./licences.js";

const dist = fileURLToPath(new URL("../dist", import.meta.url));

/** These start markdown-it, yaml and zod, so each is run only when one of its exports is used. */
const LAZY = ["spec/page/markdown.js", "spec/yaml/document.js", "spec/yaml/schema.js"];
/** Large, and loaded by one command each. */
const EXTERNAL = /^z3-solver/;
/** Outside the bundle too. A stand-in requires each, or its `import` would rise to the top. */
const DEFERRED = /^(prettier|vscode-)/;

const inDist = (path) => relative(dist, path).replaceAll("\\", "/");
const standIn = (path) => `${path}.lazy.cjs`;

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
    return LAZY.includes(inDist(path)) && importer !== standIn(path) ? standIn(path) : undefined;
  },
  async load(path) {
    const [, library] = /^\0(.*)\.lazy\.cjs$/.exec(path) ?? [];
    if (library) return `module.exports = require(${JSON.stringify(library)});`;
    const real = LAZY.map((name) => join(dist, name)).find((each) => standIn(each) === path);
    if (!real) return undefined;
    const getters = Object.keys(await import(pathToFileURL(real).href)).map(
      (name) => `get ${name}() { return (real ??= require(${JSON.stringify(real)})).${name}; }`,
    );
    return `let real; module.exports = { ${getters.join(", ")} };`;
  },
  // A module still finds files from where it was compiled to.
  transform(code, path) {
    const own = `require("node:path").join(__filename, "..", ${JSON.stringify(inDist(path))})`;
    return code.replaceAll("import.meta.url", `require("node:url").pathToFileURL(${own}).href`);
  },
};

async function bundle(entry, name) {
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
  writeFileSync(join(dist, name), output[0].code);
  return output[0].moduleIds;
}

await bundle("node/launch.js", "launch.cjs");
const modules = await bundle("cli/entry.js", "msb0.cjs");
writeFileSync(join(dist, "msb0.licences.txt"), licencesOf(modules));
