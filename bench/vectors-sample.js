// Like vectors-strength.js, for the parts that are too slow to mutate whole: it tries a seeded sample
// of the mutants, and prints each survivor as it is found.
//   node bench/vectors-sample.js float|svp64 [MUTANTS]
import { bundledSpec } from "../dist/node/bundled.js";
import { Random } from "../dist/sample/random.js";
import { Sampler } from "../dist/sample/sampler.js";
import { Values } from "../dist/sample/states.js";
import { Z3Solver } from "../dist/solver/z3.js";
import { placeOf, textOf } from "../dist/text/source.js";
import { Maker } from "../dist/vectors/generate/maker.js";
import { allTargets, targetsNamed } from "../dist/vectors/generate/targets.js";
import { DEFAULT_COUNT, DEFAULT_SEED } from "../dist/vectors/generate/workshop.js";
import { Judge } from "../dist/vectors/strength/judge.js";
import { mutatedSnippet } from "../dist/vectors/strength/mutants.js";
import { Scope } from "../dist/vectors/strength/scope.js";

/** All instructions share the loop. These take it through each kind of operand and each trait. */
const PREFIXED = `add addi adde and andi. cmp madded crand mcrf crrweird mfcrrweird mtcrweird mtcrrweird
  lbz ld lhau lwzx stw stdux lfs fadd fctid bc bclr bcctr`;
const TRIES = 1000;

const [part, wanted = 200] = process.argv.slice(2);
const spec = bundledSpec();
const isOurs = ({ span }) => span.source.name.includes(part);
const targets =
  part === "svp64"
    ? targetsNamed(spec, ["setvl", ...PREFIXED.split(/\s+/).map((name) => `sv.${name}`)])
    : allTargets(spec).filter(
        ({ instruction, prefix }) => !prefix && isOurs(instruction.body.code),
      );
const scope = new Scope(spec, targets, new Set());
const [judge, values, solver] = [
  new Judge(scope, new Map()),
  new Values(spec, DEFAULT_SEED),
  new Z3Solver(),
];

const [ranked, open] = [[], new Set()];
for (const target of targets) {
  const maker = new Maker(new Sampler(values, target), target, DEFAULT_SEED);
  let rank = 0;
  for (const trial of await maker.block(0, solver)) {
    ranked.push({ rank, ...judge.measure(trial) });
    if (++rank === DEFAULT_COUNT) break;
  }
  for (const trial of maker.found.open)
    judge.measure(trial).goals.forEach((goal) => open.add(goal));
}
await solver.close();
const vectors = ranked.toSorted((one, other) => one.rank - other.rank);
const met = new Set(vectors.flatMap(({ goals }) => [...goals]));
const branches = [...judge.coverage.goals.entries()].filter(
  ([, goal]) => goal.choice && isOurs(goal),
);
const missed = branches.filter(([at]) => !met.has(at));
console.log(
  `${vectors.length} vectors reach ${branches.length - missed.length} of ${branches.length} branches`,
);
for (const [at, { span, way }] of missed)
  console.log(`  ${placeOf(span)} ${way}${open.has(at) ? " (left out)" : ""}: ${textOf(span)}`);

const random = new Random(DEFAULT_SEED);
const all = scope.mutants.filter(isOurs);
const sample = all
  .map((mutant) => ({ mutant, order: random.word() }))
  .toSorted((one, other) => one.order - other.order)
  .slice(0, Number(wanted));
let caught = 0;
for (const [at, { mutant }] of sample.entries()) {
  if (judge.catcherOf(mutant, vectors, TRIES)) caught++;
  else {
    const line = mutatedSnippet(mutant).lines.find(
      (each, number) => each !== mutant.snippet.lines[number],
    );
    console.log(
      `${caught}/${at + 1} ${placeOf(mutant.span)} was "${textOf(mutant.span).trim()}": ${line.text.trim()}`,
    );
  }
}
console.log(`caught ${caught} of ${sample.length}, sampled from ${all.length}`);
