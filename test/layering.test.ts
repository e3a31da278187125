import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, sep } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "./support.js";

/** The folders of src/, in the order of the table in the manual. */
const ORDER = [
  ...readFileSync(join(ROOT, "docs/architecture.md"), "utf8").matchAll(/^\| `src\/([\w.]+)/gm),
].map(([, name]) => name);
const EDGES = ["node", "lsp", "cli", "index.ts"];

const imports = readdirSync(join(ROOT, "src"), { recursive: true })
  .filter((file) => file.endsWith(".ts"))
  .flatMap((file) =>
    [
      ...readFileSync(join(ROOT, "src", file), "utf8").matchAll(
        /(?:^(?:import|export|\}).*from |import\()"([^"]+)"/gm,
      ),
    ].map(([, path]) => ({
      file,
      from: file.split(sep)[0],
      to: path.startsWith(".") ? join(dirname(file), path).split(sep)[0] : undefined,
      path,
    })),
  );
const describeAll = (some) => some.map(({ file, path }) => `${file} imports ${path}`);

test("the manual lists every folder of the source", () => {
  expect(new Set(ORDER)).toEqual(new Set(readdirSync(join(ROOT, "src"))));
});

test("a folder imports only from those above it in the manual", () => {
  expect(
    describeAll(imports.filter(({ from, to }) => ORDER.indexOf(to) > ORDER.indexOf(from))),
  ).toEqual([]);
});

/** One cycle for each import that closes some. `graph` gives what each file imports. */
function cyclesIn(graph) {
  const [cycles, done] = [[], new Set()];
  const visit = (file, trail) => {
    if (trail.includes(file)) cycles.push([...trail.slice(trail.indexOf(file)), file].join(" > "));
    else if (!done.has(file)) {
      for (const next of graph.get(file) ?? []) visit(next, [...trail, file]);
      done.add(file);
    }
  };
  for (const file of graph.keys()) visit(file, []);
  return cycles;
}

test("no file imports itself by way of others, even for a type", () => {
  const graph = new Map(imports.map(({ file }) => [file, new Set()]));
  for (const { file, path } of imports)
    if (path.startsWith(".")) graph.get(file).add(join(dirname(file), path).replace(/js$/, "ts"));
  expect(cyclesIn(graph)).toEqual([]);
  // The search does see one.
  graph.get(join("text", "source.ts")).add(join("text", "diagnostic.ts"));
  expect(cyclesIn(graph)).not.toEqual([]);
});

test("only the edges use Node", () => {
  expect(
    describeAll(
      imports.filter(({ from, path }) => path.startsWith("node:") && !EDGES.includes(from)),
    ),
  ).toEqual([]);
});

test("only the parser uses Ohm", () => {
  expect(
    describeAll(imports.filter(({ from, path }) => path.includes("ohm") && from !== "syntax")),
  ).toEqual([]);
});
