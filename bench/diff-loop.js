// Gives seeded mutants of the vector loop to `diff`, and checks each verdict: [COUNT] [SEED]
// Each is asked about with --only, for a few instructions in turn. If one of those is left open, the
// mutant may still be "refuted elsewhere": by `diff` with no --only, on any instruction.
import { writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { assemble } from "../dist/asm/assemble.js";
import { loadIsa } from "../dist/index.js";
import { Machine } from "../dist/machine/machine.js";
import { mutantsOf } from "../dist/mutate/mutants.js";
import { bundledSpec } from "../dist/node/bundled.js";
import { loadProgram, run } from "../dist/run/run.js";
import { applyState } from "../dist/run/state.js";
import { codeReachedBy } from "../dist/search/reach.js";
import { attempt } from "../dist/text/diagnostic.js";
import { memoise } from "../dist/text/memoise.js";
import { placeOf, textOf, wholeFile } from "../dist/text/source.js";
import { definitionsIn } from "../test/diff/edits/make.js";
import { differenceIn, probesFor } from "../test/diff/edits/probes.js";
import { randomFrom } from "../test/diff/edits/random.js";
import { measure, median, msb0, report, scratch } from "./support/measure.js";

const USUAL = ["add", "ld", "bc", "crrweird"];
/** One of these is asked about too, if it runs the mutated line and none of the usual ones does. */
const OTHERS = ["std", "fadd", "ldx", "ldu", "lfd", "cmp", "crand", "mtcrweird", "madded"];
const MIXTURES = 100;
/** The CPU time after which a run of `diff` is stopped, and its mutant counts as open. */
const MOST_SECONDS = 60;

const [count = 300, seed = 1] = process.argv.slice(2).map(Number);
const root = fileURLToPath(new URL("..", import.meta.url));
const [spec, bundled] = [bundledSpec(), await loadIsa()];
const { instructions, prefixes } = definitionsIn(root, "scalar", "drafts", "svp64");
const [[prefix, { qualifiers }]] = Object.entries(prefixes);
const sideOf = (isa) => ({
  isa,
  words: (lines) => isa.assemble(lines.join("\n")).code.join(),
  seen: new Map(),
});
const original = sideOf(bundled);
const keyOf = ({ source, start }) => `${source.name}:${start}`;

/** The statements that some probes run in the bundled specs. */
function statementsRunBy(probes) {
  const reached = new Set();
  const observer = { statement: (span) => void reached.add(keyOf(span)) };
  for (const { line, initial, faults = [] } of probes)
    attempt([], () => {
      const machine = new Machine(spec);
      applyState(machine, initial, () => undefined);
      const program = assemble(spec, wholeFile({ name: "probe", text: line }), machine.pc);
      loadProgram(machine, program);
      machine.memory.faults = faults.map((range) => range.map(BigInt));
      run(machine, { program, steps: 1, observer });
    });
  return reached;
}

const probesOf = memoise((instruction) => {
  const form = { prefix, syntax: instructions[instruction.name].syntax };
  const choice = { qualifiers, mixtures: MIXTURES };
  return probesFor(randomFrom(seed, instruction.name), bundled, form, choice);
});
const reachOf = memoise((instruction) => statementsRunBy(probesOf(instruction)));
const [usual, others] = [USUAL, OTHERS].map((names) =>
  names.map((name) => spec.instructions.get(name)),
);

/** Those that run the mutated line come first, since the first difference settles it. */
function instructionsFor({ reachedBy }) {
  const reaches = (each) => reachedBy.some((span) => reachOf(each).has(keyOf(span)));
  const first = usual.some(reaches) ? usual.filter(reaches) : (others.find(reaches) ?? []);
  return new Set([first, usual].flat());
}

/** With no name, it is the comparison that a reviewer gets, and the result is the first that differs. */
function diffOf(paths, name) {
  const script = `ulimit -t ${MOST_SECONDS}; "$@"; true`;
  const command = msb0("diff", ...paths, ...(name ? ["--only", name] : []), "--json");
  const { cpu, stdout, stderr } = measure(["bash", "-c", script, "bash", ...command]);
  const results = (stdout && JSON.parse(stdout).results) || [];
  const found = name
    ? results.find((result) => result.name === name)
    : (results.find(({ counterexample }) => counterexample) ?? results[0]);
  const cause = cpu >= MOST_SECONDS - 1 ? "it was stopped" : stderr.split("\n")[0];
  return { cpu, ...(found || { verdict: "no verdict", notes: [cause] }) };
}

/** Each vector must pass on its own side, and one of them fail on the other or leave other bits undefined. */
function isBorneOut(sides, { old, new: recent }) {
  const passes = (side, vector) => sides[side].isa.verify([vector]).passed === 1;
  const ignored = ({ ignore }) => JSON.stringify(ignore);
  const isTold = !passes(1, old) || !passes(0, recent) || ignored(old) !== ignored(recent);
  return passes(0, old) && passes(1, recent) && isTold;
}

async function judge(mutant) {
  const { source, start, end } = mutant.span;
  const paths = [scratch("old.yaml"), scratch("new.yaml")];
  writeFileSync(paths[0], source.text);
  writeFileSync(
    paths[1],
    source.text.slice(0, start) + mutant.replacement + source.text.slice(end),
  );
  const sides = [original, sideOf(await loadIsa({ specs: [paths[1]] }))];
  const times = [];
  const ask = (name) => {
    const result = diffOf(paths, name);
    times.push(result.cpu);
    return result;
  };
  const ending = (outcome, ...remarks) => ({ outcome, times, remarks });
  const refutation = ({ verdict, counterexample }, outcome, name) =>
    (verdict === "different" || (verdict === "invalid" && counterexample)) &&
    (isBorneOut(sides, counterexample)
      ? ending(outcome, name, verdict)
      : ending("WRONG", name, "its counterexample does not replay"));
  for (const instruction of instructionsFor(mutant)) {
    const name = prefix + instruction.name;
    const result = ask(name);
    const refuted = refutation(result, "refuted", name);
    if (refuted) return refuted;
    const { difference } = await differenceIn(sides, probesOf(instruction));
    if (result.verdict === "equivalent" && difference) return ending("WRONG", name, difference);
    if (result.verdict === "equivalent") continue;
    const whole = ask();
    return (
      refutation(whole, "refuted elsewhere", `${name} is open, but ${whole.name}`) ||
      ending(
        "open",
        name,
        result.verdict,
        ...(result.notes ?? []),
        ...(difference ? [`yet ${difference}`] : []),
      )
    );
  }
  return ending("proved");
}

const code = [...usual, ...others].flatMap((instruction) =>
  codeReachedBy(spec, { instruction, prefix: spec.prefixes.get(prefix) }),
);
const pool = [...new Set(code)]
  .filter(({ span }) => /\bsvp64\b/.test(span.source.name))
  .flatMap((snippet) => mutantsOf(spec, snippet));
console.log(`${count} of ${pool.length} mutants`);

const random = randomFrom(seed, "mutants");
const all = [];
while (all.length < count && pool.length > 0) {
  const [mutant] = pool.splice(random.below(pool.length), 1);
  const { outcome, times, remarks } = await judge(mutant);
  const base = measure([process.execPath, "-e", "0"]).cpu;
  const cpu = times.reduce((sum, time) => sum + time, 0);
  all.push({ outcome, cpu, base });
  const edit = `${placeOf(mutant.span)} "${textOf(mutant.span)}" to "${mutant.replacement}"`;
  const cost = `${cpu.toFixed(1)} s in ${times.length}, against ${base.toFixed(3)} s`;
  console.log(`${all.length}. ${outcome} (${cost}) ${edit} ${remarks.join("; ")}`);
}

const countOf = (wanted) => all.filter(({ outcome }) => outcome === wanted).length;
console.log(
  ["proved", "refuted", "refuted elsewhere", "open", "WRONG"]
    .map((each) => `${countOf(each)} ${each}`)
    .join(", "),
);
const [cpu, base] = ["cpu", "base"].map((key) => median(all.map((each) => each[key])));
report("median mutant", cpu / base, 250, `CPU ${cpu.toFixed(2)} s against ${base.toFixed(3)} s`);
if (countOf("WRONG") > 0 || countOf("open") > 0.05 * all.length) process.exitCode = 1;
