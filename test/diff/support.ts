import { afterAll, expect } from "vitest";
import { diff } from "../../src/diff/diff.js";
import { diffJson } from "../../src/diff/report/json.js";
import { sideOf } from "../../src/diff/side.js";
import { bundledSpec } from "../../src/node/bundled.js";
import { Z3Solver } from "../../src/solver/z3.js";
import { verifyAll } from "../../src/vectors/verify.js";

/** Long enough that a busy machine changes no verdict. */
export const PATIENCE = 200_000;

/** One solver for a whole file of tests. */
export function sharedSolver() {
  const solver = new Z3Solver();
  afterAll(() => solver.close());
  return solver;
}

/** A page whose parts are prose or, if they have several lines or an arrow, code. */
export const page = (...parts) =>
  `# Page\n\n${parts.map((part) => (/\n|<-/.test(part) ? `\`\`\`\n${part}\n\`\`\`` : part)).join("\n\n")}\n`;

export const BUNDLED = { spec: bundledSpec(), isBundled: true, files: new Map(), messages: [] };

/** A side from the text of one page, or from several files by name. */
export function side(files) {
  if (files === BUNDLED) return BUNDLED;
  const entries = Object.entries(typeof files === "string" ? { "page.md": files } : files);
  return sideOf(bundledSpec(), new Map(entries.map(([name, text]) => [name, { name, text }])));
}

/** The results by name, as JSON. Every vector among them is checked against both sides. `isScalar` leaves the prefix out. */
export async function compare(old, recent, { isScalar = false, ...options } = {}) {
  const trimmed = (each) =>
    isScalar ? { ...each, spec: { ...each.spec, prefixes: new Map() } } : each;
  const sides = { old: trimmed(side(old)), new: trimmed(side(recent)) };
  const found = await diff(sides, { milliseconds: PATIENCE, ...options });
  const { results } = JSON.parse(JSON.stringify(diffJson(found)));
  const pairs = results.flatMap(({ counterexample = [], further = [] }) =>
    [counterexample, further].flat(),
  );
  for (const pair of pairs.filter(({ inputs }) => !inputs)) {
    const { asm, code, initial } = pair.old;
    expect([pair.new.asm, pair.new.code, pair.new.initial]).toEqual([asm, code, initial]);
    for (const name of ["old", "new"])
      expect(verifyAll(sides[name].spec, [{ data: pair[name] }]).failures).toEqual([]);
    expect({ ...pair.old, name: "" }).not.toEqual({ ...pair.new, name: "" });
  }
  return Object.fromEntries(results.map((result) => [result.name, result]));
}

export const compareScalar = (old, recent, options) =>
  compare(old, recent, { ...options, isScalar: true });

export const verdicts = (results) =>
  Object.fromEntries(Object.values(results).map(({ name, verdict }) => [name, verdict]));
