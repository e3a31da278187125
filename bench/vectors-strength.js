// Coverage and mutation of the bundled specs by the default set, from `msb0 vectors` itself. What is
// neither caught nor proved is looked up in vectors-labels.yaml, and printed if it is not there.
//   node bench/vectors-strength.js [fixed|float|all]... [--keep FOLDER] [--jobs N]
// With --keep, each part's report is saved in the folder, or read from it if it is there already.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { availableParallelism, devNull } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { parse } from "yaml";
import { bundledSpec } from "../dist/node/bundled.js";

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    keep: { type: "string" },
    jobs: { type: "string", default: String(availableParallelism()) },
  },
});
const here = (name) => fileURLToPath(new URL(name, import.meta.url));
const labels = parse(readFileSync(here("vectors-labels.yaml"), "utf8"));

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

/** Each thing that has a label, as the text that `keyOf` gives for it. */
function labelled(name) {
  return new Set(
    labels
      .filter(({ only }) => only !== "unprefixed" || name !== "all")
      .flatMap(({ file, mutants, branches }) =>
        Object.entries({ ...mutants, ...branches }).flatMap(([code, changes]) =>
          changes.map((change) => keyOf({ file, code, mutant: change })),
        ),
      ),
  );
}

const keyOf = ({ file, code, mutant, way }) => `${file}\n    ${code}\n    ${mutant ?? way}`;
const sum = (entries, count) => entries.reduce((all, entry) => all + count(entry), 0);
const share = (part, whole) => `${(Math.floor((1000 * part) / whole) / 10).toFixed(1)}%`;

/** What is left of some entries, once those with a status and those with a label are counted. */
function account(entries, statuses, known) {
  const rest = entries.filter(({ status }) => !statuses.includes(status));
  const open = rest.filter((entry) => !known.has(keyOf(entry)));
  const counts = statuses.map((each) => entries.filter(({ status }) => status === each).length);
  return { counts, labelled: rest.length - open.length, open };
}

function printRow(title, isOurs, { coverage, mutation }, known) {
  const ours = (entries) => entries.filter(({ file }) => isOurs(file));
  const missed = ours(coverage.missed).filter(({ way }) => way !== "run");
  const branches = account(missed, ["unreachable", "left-out"], known);
  const mutants = account(ours(mutation.survivors), ["equivalent"], known);
  const reached = sum(ours(coverage.files), (file) => file.branches.reached);
  const caught = sum(ours(mutation.files), (file) => file.caught);
  const unproved = caught + mutants.labelled + mutants.open.length;
  const indent = title.replace(/\S.*/, "  ");
  console.log(title);
  console.log(
    `${indent}branches: ${reached} reached, ${branches.counts[0]} proved unreachable, ${branches.counts[1]} left out,`,
    `${branches.labelled} model-labelled unreachable, ${branches.open.length} missed`,
  );
  console.log(
    `${indent}mutants: ${caught} caught, ${mutants.counts[0]} proved equivalent,`,
    `${mutants.labelled} model-labelled equivalent, ${mutants.open.length} survived`,
  );
  console.log(
    `${indent}caught: ${share(caught, unproved)} of those not proved equivalent,`,
    `${share(caught, caught + mutants.open.length)} without the model-labelled ones`,
  );
  return [...branches.open, ...mutants.open];
}

for (const name of positionals.length > 0 ? positionals : Object.keys(PARTS)) {
  if (!PARTS[name]) throw new Error(`the parts are ${Object.keys(PARTS).join(", ")}`);
  const [report, known] = [reportFor(name), labelled(name)];
  console.log(`\n${name}: ${report.total} vectors in ${Math.round(report.seconds)} s`);
  const [open] = Object.entries(PARTS[name].rows).map((row) => printRow(...row, report, known));
  for (const entry of open) console.log(`no label, at line ${entry.line} of ${keyOf(entry)}`);
  if (name !== "all") continue;
  // A label on something that is caught, or is no longer there, is wrong.
  const left = new Set([...report.coverage.missed, ...report.mutation.survivors].map(keyOf));
  for (const key of known) {
    if (left.has(key)) continue;
    console.log(`wrong label in ${key}`);
    process.exitCode = 1;
  }
}
