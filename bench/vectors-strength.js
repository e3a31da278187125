// Coverage and mutation of the bundled specs by the default set, for one part of them.
//   node bench/vectors-strength.js fixed|float|svp64 [REPORT.json]
import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { devNull } from "node:os";
import { fileURLToPath } from "node:url";
import { bundledSpec } from "../dist/node/bundled.js";

/** All instructions share the loop. These take it through each kind of operand and each trait. */
const PREFIXED = `add addi adde and extsb cmp cmpi mulld madded isel crand mcrf crrweird mfcrrweird mtcrweird
  mtcrrweird andi. lwz ld lhau lwzx stw stwx stdu lfs stfd fadd fmr fcmpu bc bclr bcctr`;

const [part, path] = process.argv.slice(2);
const namesIn = (pattern) =>
  [...bundledSpec().instructions.values()]
    .filter(({ body, onlyUnder }) => !onlyUnder && pattern.test(body.code.span.source.name))
    .map(({ name }) => name);
const PARTS = {
  fixed: { names: () => namesIn(/scalar\/(?!float)|drafts/), files: /./ },
  float: { names: () => namesIn(/scalar\/float/), files: /float/ },
  svp64: {
    names: () => ["setvl", ...PREFIXED.split(/\s+/).map((name) => `sv.${name}`)],
    files: /svp64/,
  },
};
if (!PARTS[part]) throw new Error(`name a part: ${Object.keys(PARTS).join(", ")}`);
const { names, files } = PARTS[part];

const msb0 = fileURLToPath(new URL("../bin/msb0.js", import.meta.url));
const { stdout } = spawnSync(
  process.execPath,
  [msb0, "vectors", ...names(), "--coverage", "--mutate", "--json", "-o", devNull],
  { stdio: ["ignore", "pipe", "inherit"], maxBuffer: 2 ** 28 },
);
if (path) writeFileSync(path, stdout);
const { total, coverage, mutation } = JSON.parse(stdout);
const ours = (entries) => entries.filter(({ file }) => files.test(file));
const byStatus = (entries) =>
  [...new Set(entries.map(({ status }) => status))]
    .map((status) => `${entries.filter((entry) => entry.status === status).length} ${status}`)
    .join(", ");
const sum = (entries, count) => ours(entries).reduce((all, entry) => all + count(entry), 0);

console.log(`${total} vectors`);
console.log(`${sum(coverage.files, ({ branches }) => branches.reached)} branches reached`);
console.log(`  not reached: ${byStatus(ours(coverage.missed).filter(({ way }) => way !== "run"))}`);
console.log(`${sum(mutation.files, ({ caught }) => caught)} mutants caught`);
console.log(`  not caught: ${byStatus(ours(mutation.survivors))}`);
