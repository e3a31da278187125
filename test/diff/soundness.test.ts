import { join } from "node:path";
import { expect, it } from "vitest";
import { ROOT } from "../support.js";
import { tryMutants } from "./mutate.js";
import { PATIENCE, sharedSolver } from "./support.js";

const solver = sharedSolver();
const load = (name) => import(join(ROOT, "src", `${name}.ts`));

// The prover gets no help from sampling here, as it would in `diff`.
it(
  "never proves a mutant that testing tells apart, nor refutes one in vain",
  { timeout: PATIENCE },
  async () => {
    const names =
      /^(add|sub|cmp|cr|rl|s[lr]|ext|cnt|b|l[bhwd]z?[ux]*$|st[bhwd][ux]*$|t[wd]|isel|m[tf]cr)/;
    const outcomes = await tryMutants(load, {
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
