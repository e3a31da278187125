import { afterAll, describe, expect, it } from "vitest";
import { bundledSpec } from "../../src/node/bundled.js";
import { Z3Solver } from "../../src/solver/z3.js";
import { targetsNamed } from "../../src/vectors/generate/targets.js";
import { Prover } from "../../src/vectors/strength/prover.js";
import { Scope } from "../../src/vectors/strength/scope.js";
import { mutatedSnippet } from "../../src/mutate/mutants.js";

const [spec, solver] = [bundledSpec(), new Z3Solver()];
afterAll(() => solver.close());

const has = ({ lines }, text) => lines.some((each) => each.text.includes(text));

/** What is proved of the mutant that turns one text into another. */
function proofOf(mnemonic, text, faulty) {
  const targets = targetsNamed(spec, [mnemonic]);
  const mutant = new Scope(spec, targets, new Set()).mutants.find(
    (each) => has(each.snippet, text) && has(mutatedSnippet(each), faulty),
  );
  return new Prover(spec, targets, solver).equivalent(mutant);
}

describe("a mutant under a prefix", () => {
  it.each([
    ["proved", "only an invalid form", "sv.addex", "CY != 0 then trap", "CY != 0 then pass"],
    ["proved", "only a step past VL", "sv.add", "srcstep >= VL or", "srcstep > VL or"],
    ["none", "a vector", "sv.xor", "(RS) ^ (RB)", "(RS) | (RB)"],
  ])("has the proof %s, if %s can show it", async (proof, _, mnemonic, text, faulty) => {
    expect(await proofOf(mnemonic, text, faulty)).toBe(proof);
  });
});
