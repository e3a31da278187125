// Coverage and mutation of the bundled specs by the default set, from `msb0 vectors` itself. What is
// neither caught nor proved is listed.
//   node bench/vectors-strength.js [fixed|float|all]... [--keep FOLDER] [--jobs N]
// With --keep, each part's report is saved in the folder, or read from it if it is there already.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { availableParallelism, devNull } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { bundledSpec } from "../dist/node/bundled.js";

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    keep: { type: "string" },
    jobs: { type: "string", default: String(availableParallelism()) },
  },
});
const here = (name) => fileURLToPath(new URL(name, import.meta.url));

const isFloat = (file) => file.includes("/float");
const isLoop = (file) => file.includes("/svp64/");
const unprefixed = (isWanted) =>
  [...bundledSpec().instructions.values()]
    .filter(({ body, onlyUnder }) => !onlyUnder && isWanted(body.code.span.source.name))
    .map(({ name }) => name);

/** Each is one run of the command. A row counts the code in some of the files. */
const PARTS = {
  fixed: {
    mnemonics: unprefixed((file) => !isFloat(file)),
    rows: { "fixed point, by itself": () => true },
  },
  float: { mnemonics: unprefixed(isFloat), rows: { "floating point, by itself": () => true } },
  all: {
    mnemonics: [],
    rows: {
      everything: () => true,
      "  its fixed point": (file) => !isFloat(file) && !isLoop(file),
      "  its floating point": isFloat,
      "  its SVP64 loop": isLoop,
    },
  },
};

function reportFor(name) {
  const path = options.keep && join(options.keep, `${name}.json`);
  if (path && existsSync(path)) return JSON.parse(readFileSync(path, "utf8"));
  const flags = ["--coverage", "--mutate", "--json", "--jobs", options.jobs, "-o", devNull];
  const start = performance.now();
  const { status, stdout } = spawnSync(
    process.execPath,
    [here("../bin/msb0.js"), "vectors", ...PARTS[name].mnemonics, ...flags],
    { stdio: ["ignore", "pipe", "inherit"], maxBuffer: 2 ** 28 },
  );
  if (status !== 0) process.exit(1);
  const report = { ...JSON.parse(stdout), seconds: (performance.now() - start) / 1000 };
  if (path) writeFileSync(path, JSON.stringify(report));
  return report;
}

const sum = (entries, count) => entries.reduce((all, entry) => all + count(entry), 0);
const share = (part, whole) => `${(Math.floor((1000 * part) / whole) / 10).toFixed(1)}%`;

/** How many entries have each of some statuses, and the other entries. */
function account(entries, statuses) {
  return {
    counts: statuses.map((each) => entries.filter(({ status }) => status === each).length),
    open: entries.filter(({ status }) => !statuses.includes(status)),
  };
}

function printRow(title, isOurs, { coverage, mutation }) {
  const ours = (entries) => entries.filter(({ file }) => isOurs(file));
  const missed = ours(coverage.missed).filter(({ way }) => way !== "run");
  const branches = account(missed, ["unreachable", "left-out"]);
  const mutants = account(ours(mutation.survivors), ["equivalent"]);
  const reached = sum(ours(coverage.files), (file) => file.branches.reached);
  const caught = sum(ours(mutation.files), (file) => file.caught);
  const indent = title.replace(/\S.*/, "  ");
  console.log(title);
  console.log(
    `${indent}branches: ${reached} reached, ${branches.counts[0]} proved unreachable,`,
    `${branches.counts[1]} left out, ${branches.open.length} missed`,
  );
  console.log(
    `${indent}mutants: ${caught} caught, ${mutants.counts[0]} proved equivalent,`,
    `${mutants.open.length} neither: ${share(caught, caught + mutants.open.length)}`,
  );
  return [...branches.open, ...mutants.open];
}

for (const name of positionals.length > 0 ? positionals : Object.keys(PARTS)) {
  if (!PARTS[name]) throw new Error(`the parts are ${Object.keys(PARTS).join(", ")}`);
  const report = reportFor(name);
  console.log(`\n${name}: ${report.total} vectors in ${Math.round(report.seconds)} s`);
  const [open] = Object.entries(PARTS[name].rows).map((row) => printRow(...row, report));
  for (const { file, line, code, mutant, way } of open)
    console.log(`${file}:${line}\n    ${code}\n    ${mutant ?? way}`);
}
