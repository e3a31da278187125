// Builds the playground into dist/web, if it is out of date. It prints to standard error alone.
import { mkdirSync, readdirSync, readFileSync, renameSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { licencesOf } from "./licences.js";

const root = fileURLToPath(new URL("..", import.meta.url));
const changed = (path) => statSync(join(root, path), { throwIfNoEntry: false })?.mtimeMs ?? 0;
const under = (folder) =>
  readdirSync(join(root, folder), { recursive: true }).map((file) => join(folder, file));

/** One classic script, with its worker inside it, so that the site also opens from a folder. */
async function build() {
  const modules = [];
  const noter = { name: "msb0", moduleParsed: ({ id }) => void modules.push(id) };
  const vite = await import("vite");
  // Under a test runner this is "test", and the build must not depend on who asks for it.
  process.env.NODE_ENV = "production";
  const [{ output }] = await vite.build({
    configFile: false,
    root: join(root, "web"),
    logLevel: "error",
    plugins: [noter],
    worker: { plugins: () => [noter] },
    build: {
      write: false,
      target: "es2023",
      cssMinify: false,
      lib: {
        entry: "main.ts",
        formats: ["iife"],
        name: "msb0",
        fileName: () => "playground.js",
        cssFileName: "playground",
      },
    },
  });
  return [
    ...output.map(({ fileName, code, source }) => [fileName, code ?? source]),
    ["licences.txt", licencesOf(modules.toSorted((one, other) => (one < other ? -1 : 1)))],
    ["index.html", readFileSync(join(root, "web/index.html"))],
  ];
}

const inputs = [...["web", "src", "generated", "scripts"].flatMap(under), "package-lock.json"];
if (inputs.some((path) => changed(path) > changed("dist/web/index.html"))) {
  const files = await build();
  mkdirSync(join(root, "dist/web"), { recursive: true });
  for (const [name, contents] of files) {
    // Another `msb0 play` may be reading them.
    const scratch = join(root, `dist/web/.${process.pid}`);
    writeFileSync(scratch, contents);
    renameSync(scratch, join(root, "dist/web", name));
  }
}
