// Makes a fresh clone ready to run: installs the dependencies and compiles src/, each only if
// it is out of date. It prints to standard error alone, so `npm start -s -- … --json` stays JSON.
import { spawnSync } from "node:child_process";
import { readdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));
const changed = (path) => statSync(join(root, path), { throwIfNoEntry: false })?.mtimeMs ?? 0;

function npm(command) {
  const { status } = spawnSync(`npm ${command}`, { cwd: root, shell: true, stdio: [0, 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

if (!changed("node_modules/typescript") || !changed("node_modules/vitest")) {
  // A global install from git runs this script with `--global` and without these packages.
  npm("ci --ignore-scripts --include=dev --global=false");
}

const sources = readdirSync(join(root, "src"), { recursive: true });
if (sources.some((file) => changed(join("src", file)) > changed("dist/.built"))) {
  rmSync(join(root, "dist"), { recursive: true, force: true });
  npm("run --silent build");
  writeFileSync(join(root, "dist/.built"), "");
}
