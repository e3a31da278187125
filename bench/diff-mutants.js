// Mutates the bundled pseudocode, and holds the prover to what testing shows: [COUNT] [SEED]
import { suspectAt } from "../dist/diff/evidence.js";
import { prove } from "../dist/diff/prove/prove.js";
import { Search } from "../dist/diff/search.js";
import { InstructionSubject } from "../dist/diff/subject/instruction.js";
import { bundledSpec } from "../dist/node/bundled.js";
import { Random } from "../dist/sample/random.js";
import { codeReachedBy } from "../dist/sample/reach.js";
import { Values } from "../dist/sample/states.js";
import { Z3Solver } from "../dist/solver/z3.js";
import { snippetText, wholeFile } from "../dist/text/source.js";
import { tryMutants } from "../test/diff/mutate.js";

const [count = 200, seed = 2] = process.argv.slice(2).map(Number);
const modules = {
  bundledSpec,
  Random,
  Values,
  codeReachedBy,
  snippetText,
  wholeFile,
  InstructionSubject,
  Search,
  prove,
  suspectAt,
};
const solver = new Z3Solver();
// Floating-point arithmetic is left out: the solver seldom settles it.
const options = { count, seed, solver, milliseconds: 3000, samples: 200, names: /^[^f]/ };
const outcomes = await tryMutants(modules, options).finally(() => solver.close());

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
