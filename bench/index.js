// Runs every benchmark in this folder, or those that are named: node bench/index.js [NAME...]
import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { cpus } from "node:os";
import { fileURLToPath } from "node:url";

const here = (name) => fileURLToPath(new URL(name, import.meta.url));
const succeeds = (path) => spawnSync(process.execPath, [path], { stdio: "inherit" }).status === 0;

const all = readdirSync(here("."))
  .filter((file) => file.endsWith(".js") && file !== "index.js")
  .map((file) => file.slice(0, -3));
const names = process.argv.length > 2 ? process.argv.slice(2) : all;
const unknown = names.find((name) => !all.includes(name));
if (unknown) {
  console.error(`there is no benchmark ${unknown}; there are: ${all.join(", ")}`);
  process.exit(2);
}
if (!succeeds(here("../scripts/setup.js"))) process.exit(1);

console.log(`Node ${process.version}, ${cpus().length} x ${cpus()[0]?.model}`);
for (const name of names) {
  console.log(`\n# ${name}`);
  if (!succeeds(here(`${name}.js`))) process.exitCode = 1;
}
