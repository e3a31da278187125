import { execFileSync } from "node:child_process";
import { chmodSync, readFileSync, realpathSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { ROOT, scratch } from "../support.js";

const SPECS = ["my specs", "a&b"];

/** Stands in for VS Code: activates the extension, and passes on what its server prints. */
const EDITOR = {
  "node_modules/vscode/index.js": `exports.workspace = {
    getConfiguration: () => new Map([["command", "msb0"], ["specs", ${JSON.stringify(SPECS)}]]),
    workspaceFolders: [{ uri: { scheme: "file", fsPath: process.cwd() + "/project" } }],
    createFileSystemWatcher() {},
  };`,
  "node_modules/vscode-languageclient/node.js": `exports.LanguageClient = class {
    constructor(name, startServer) { this.start = startServer; }
    error() {}
  };`,
  "editor.cjs": `Object.defineProperty(process, "platform", { value: process.argv[2] });
    require("./extension.cjs").activate().then(
      (server) => server.stdout.pipe(process.stdout),
      ({ code }) => console.log(code),
    );`,
  "extension.cjs": readFileSync(join(ROOT, "editors/vscode/extension.cjs")),
  "project/page.md": "",
};

/** The folder and the arguments that the server is started with. Each program prints its own. */
function started(platform, programs) {
  const echo = '#!/bin/sh\nprintf "%s\\n" "$(pwd -P)" "$@"\n';
  const at = scratch({
    ...EDITOR,
    ...Object.fromEntries(
      programs.map((name) => [name, name.endsWith(".cmd") ? "@echo off" : echo]),
    ),
  });
  for (const name of programs) chmodSync(at(name), 0o755);
  const env = {
    NODE_PATH: join(ROOT, "node_modules"),
    PATH: at("bin"),
    PATHEXT: ".exe;.cmd",
    comspec: at("cmd.exe"),
  };
  const out = execFileSync(process.execPath, ["editor.cjs", platform], { cwd: at(), env });
  return String(out).replace(realpathSync(at()), "").trimEnd().split("\n");
}

it("starts the server in the workspace, with each spec as one argument", () => {
  expect(started("linux", ["bin/msb0"])).toEqual([
    "/project",
    "lsp",
    ...SPECS.flatMap((path) => ["--spec", path]),
  ]);
});

it("starts npm's msb0.cmd through the shell on Windows, with its arguments quoted", () => {
  expect(started("win32", ["bin/msb0.cmd", "cmd.exe"]).join(" ")).toMatch(
    /^\/project .*\/c .*msb0\.cmd" "lsp" "--spec" "my specs" "--spec" "a&b""$/,
  );
});

it("fails to start, and does not crash, if there is no msb0", () => {
  expect(started("linux", [])).toEqual(["ENOENT"]);
});
