import { expect, it } from "vitest";
import { suspectAt } from "../../src/diff/evidence.js";
import { prove } from "../../src/diff/prove/prove.js";
import { Search } from "../../src/diff/search.js";
import { InstructionSubject } from "../../src/diff/subject/instruction.js";
import { bundledSpec } from "../../src/node/bundled.js";
import { Random } from "../../src/sample/random.js";
import { codeReachedBy } from "../../src/sample/reach.js";
import { Values } from "../../src/sample/states.js";
import { snippetText, wholeFile } from "../../src/text/source.js";
import { tryMutants } from "./mutate.js";
import { PATIENCE, sharedSolver } from "./support.js";

const solver = sharedSolver();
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

// The prover gets no help from sampling here, as it would in `diff`.
it(
  "never proves a mutant that testing tells apart, nor refutes one in vain",
  { timeout: PATIENCE },
  async () => {
    const names =
      /^(add|sub|cmp|cr|rl|s[lr]|ext|cnt|b|l[bhwd]z?[ux]*$|st[bhwd][ux]*$|t[wd]|isel|m[tf]cr)/;
    const outcomes = await tryMutants(modules, {
      count: 40,
      seed: 1,
      solver,
      milliseconds: 5000,
      samples: 100,
      names,
    });
    expect(outcomes.filter(({ isWrong }) => isWrong)).toEqual([]);
    expect(outcomes.filter(({ isToldApart }) => isToldApart).length).toBeGreaterThan(20);
    expect(outcomes.filter(({ kind }) => kind === "proved").length).toBeGreaterThan(0);
  },
);
