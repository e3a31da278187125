import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Command } from "commander";
import { expect, it } from "vitest";
import { declareCommands } from "../../src/cli/program.js";
import * as library from "../../src/index.js";
import { bundledSpec } from "../../src/node/bundled.js";
import { stateKeys } from "../../src/spec/registers.js";
import { ROOT } from "../support.js";

const read = (path) => readFileSync(join(ROOT, path), "utf8");

function flags() {
  const program = new Command();
  declareCommands(program, undefined, () => {});
  return program.commands.map((command) => [
    `msb0 ${command.name()}`,
    command.options.flatMap(({ short, long }) => [short ?? [], long ?? []].flat()),
  ]);
}

/** Every key that a schema names, at any depth. */
function keysIn(schema) {
  if (typeof schema !== "object" || schema === null) return [];
  return [...Object.keys(schema.properties ?? {}), ...Object.values(schema).flatMap(keysIn)];
}

/** One name a line, as later-names.txt has them. */
const asLines = (groups) =>
  groups.flatMap(([group, names]) => names.map((name) => `${group}: ${name}`));

// names.json is the first release's, and never changes. Later names are added to later-names.txt.
it("every released name is still there, and every new one is listed", async () => {
  const groups = [
    ...flags(),
    ["library", [...Object.keys(library), ...Object.keys(await library.loadIsa())]],
    ["diagnostics", read("docs/diagnostics.md").match(/(?<=^### ).*/gm)],
    ["spec keys", keysIn(JSON.parse(read("generated/spec.schema.json")))],
    ["vector keys", keysIn(JSON.parse(read("generated/vector.schema.json")))],
    [
      "state keys",
      [...stateKeys(bundledSpec()).keys()].filter((key) => !/^(r|f|cr)[1-9]/.test(key)),
    ],
  ];
  const present = new Set(asLines(groups));
  const listed = new Set([
    ...asLines(Object.entries(JSON.parse(read("test/released/names.json")))),
    ...read("test/released/later-names.txt").split(/\r?\n/).filter(Boolean),
  ]);
  const lacking = (some, others) => [...some].filter((line) => !others.has(line)).join("\n");
  expect(lacking(listed, present), "names that must keep working").toBe("");
  expect(lacking(present, listed), "lines to add to test/released/later-names.txt").toBe("");
});
