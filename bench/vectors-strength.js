// Coverage and mutation of the fixed-point, branch and draft instructions, by the default set.
//   node bench/vectors-strength.js [REPORT.json]
import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { devNull } from "node:os";
import { fileURLToPath } from "node:url";
import { bundledSpec } from "../dist/node/bundled.js";

const [path] = process.argv.slice(2);
const names = [...bundledSpec().instructions.values()]
  .filter(
    ({ body, onlyUnder }) =>
      !onlyUnder && /scalar\/(?!float)|drafts/.test(body.code.span.source.name),
  )
  .map(({ name }) => name);

const msb0 = fileURLToPath(new URL("../bin/msb0.js", import.meta.url));
const { stdout } = spawnSync(
  process.execPath,
  [msb0, "vectors", ...names, "--coverage", "--mutate", "--json", "-o", devNull],
  { stdio: ["ignore", "pipe", "inherit"], maxBuffer: 2 ** 28 },
);
if (path) writeFileSync(path, stdout);
const { total, coverage, mutation } = JSON.parse(stdout);
const byStatus = (entries) =>
  [...new Set(entries.map(({ status }) => status))]
    .map((status) => `${entries.filter((entry) => entry.status === status).length} ${status}`)
    .join(", ");
const sum = (entries, count) => entries.reduce((all, entry) => all + count(entry), 0);

console.log(`${total} vectors`);
console.log(`${sum(coverage.files, ({ branches }) => branches.reached)} branches reached`);
console.log(`  not reached: ${byStatus(coverage.missed.filter(({ way }) => way !== "run"))}`);
console.log(`${sum(mutation.files, ({ caught }) => caught)} mutants caught`);
console.log(`  not caught: ${byStatus(mutation.survivors)}`);
