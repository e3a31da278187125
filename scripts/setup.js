// Makes a fresh clone ready to run: installs the dependencies, and compiles and bundles src/, each
// only if it is out of date. It prints to standard error alone, so `npm start -s -- … --json` stays JSON.
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, realpathSync, rmSync, statSync } from "node:fs";
import { unlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));
const changed = (path) => statSync(join(root, path), { throwIfNoEntry: false })?.mtimeMs ?? 0;

function npm(command) {
  const { status } = spawnSync(`npm ${command}`, { cwd: root, shell: true, stdio: [0, 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

// To prepare a global install from git, npm links its temporary clone into the global folder, and
// later unpacks the package through that link and deletes the clone. So the link becomes a folder.
// That swap would lose dependencies being unpacked beside it, which is why they are all bundled.
if (process.env._PACOTE_NO_PREPARE_ && process.env.npm_config_global === "true") {
  const library = process.platform === "win32" ? "" : "lib";
  const link = join(process.env.npm_config_global_prefix ?? "", library, "node_modules/msb0");
  if (existsSync(link) && realpathSync(link) === realpathSync(root)) {
    unlinkSync(link);
    mkdirSync(link);
  }
}

if (!changed("node_modules/typescript") || !changed("node_modules/vitest")) {
  // A global install from git runs this script with `--global` and without these packages.
  npm("ci --ignore-scripts --include=dev --global=false");
}

function node(...args) {
  const { status } = spawnSync(process.execPath, args, { cwd: root, stdio: [0, "ignore", 2] });
  return status;
}

const under = (folder) =>
  readdirSync(join(root, folder), { recursive: true }).map((file) => join(folder, file));
const inputs = [...under("src"), ...under("generated"), "scripts/bundle.js", "package-lock.json"];
if (inputs.some((path) => changed(path) > changed("dist/.built"))) {
  // Each cache is stored under a key of the code that made it, so only new libraries outdate it.
  const keepsCache = changed("package-lock.json") < changed("dist/.built");
  mkdirSync(join(root, "dist"), { recursive: true });
  for (const name of readdirSync(join(root, "dist")))
    if (name !== "cache" || !keepsCache) rmSync(join(root, "dist", name), { recursive: true });
  npm("run --silent build");
  if (node("scripts/bundle.js") !== 0) process.exit(1);
  // These fill the caches. A fault in specs/ is reported, and is no fault of the build.
  if (node("bin/msb0.js", "run", "--spec", "examples/draft.md", "-e", "avgu 3,4,5") === 0)
    node("scripts/precompile.js");
  node("bin/msb0.js", "run", "-e", "add 3,4,5");
  node("bin/msb0.js", "check", "examples/draft.md");
  writeFileSync(join(root, "dist/.built"), "");
}
