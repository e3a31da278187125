// Mutates the bundled pseudocode, and holds the prover to what testing shows: [COUNT] [SEED]
import { Z3Solver } from "../dist/solver/z3.js";
import { tryMutants } from "../test/diff/mutate.js";

const [count = 200, seed = 2] = process.argv.slice(2).map(Number);
const load = (name) => import(`../dist/${name}.js`);
const solver = new Z3Solver();
// Floating-point arithmetic is left out: the solver seldom settles it.
const options = { count, seed, solver, milliseconds: 3000, samples: 200, names: /^[^f]/ };
const outcomes = await tryMutants(load, options).finally(() => solver.close());

for (const kind of ["proved", "refuted", "open"]) {
  const some = outcomes.filter((outcome) => outcome.kind === kind);
  const told = some.filter(({ isToldApart }) => isToldApart).length;
  console.log(
    `${kind.padEnd(8)} ${String(some.length).padStart(5)}, of which testing tells ${told} apart`,
  );
}
const wrong = outcomes.filter(({ isWrong }) => isWrong);
for (const { name, kind, text } of wrong) console.log(`WRONG: ${name} is ${kind} with\n${text}`);
console.log(`${wrong.length} of ${count} answers are wrong`);
if (wrong.length > 0) process.exitCode = 1;
