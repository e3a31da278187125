import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { BIN, scratch } from "../support.js";

const REPORT = `process.on("exit", () => console.error(Object.keys(require.cache).join("\\n")));`;

function librariesLoadedBy(...argv) {
  const report = scratch({ "report.cjs": REPORT })("report.cjs");
  const command = ["--require", report, BIN, ...argv];
  const { stderr } = spawnSync(process.execPath, command, { input: "", encoding: "utf8" });
  return new Set(stderr.match(/(?<=node_modules.)(prettier|vscode-languageserver)(?=[\\/])/g));
}

test("Prettier and the protocol's library are loaded only by the commands that use them", () => {
  expect(librariesLoadedBy("run", "-e", "nop")).toEqual(new Set());
  expect(librariesLoadedBy("fmt", "-")).toEqual(new Set(["prettier"]));
  expect(librariesLoadedBy("lsp")).toContain("vscode-languageserver");
}, 60_000);
