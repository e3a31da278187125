// Proofs with every loop unrolled: all there is to a step with no loop, and the last resort for one with.
import { ones } from "../bits/bits.js";
import { NOTHING } from "../interp/value.js";
import { Diagrams } from "../ir/diagrams.js";
import { ONE, termsBuilt } from "../ir/make.js";
import * as t from "../ir/terms.js";
import { Unknowns } from "../ir/unknowns.js";
import type { Start } from "../specialise/start.js";
import { Explorer } from "../specialise/symbolic/explorer.js";
import { Layer } from "../specialise/symbolic/layer.js";
import { mergeHeld } from "../specialise/symbolic/merge.js";
import { both, type Pair } from "../text/pair.js";
import type { Snippet } from "../text/source.js";
import { conditionsOf, type Behaviour } from "./conditions.js";
import type { Decider } from "./decide.js";
import { reasonFor } from "./exits.js";
import { CutPaths } from "./induction/cut-paths.js";
import { Run } from "./induction/run.js";
import { unstoppableIn } from "./page-loops.js";
import {
  lengthOf,
  pointFrom,
  startFor,
  type Pin,
  type PrefixedStep,
  type Proof,
  type Question,
} from "./question.js";
import { contextAfter, modeInputs, readingOf, runChosen } from "./reading.js";

/** Past these lengths, a proof goes on only while it is easy, and then only while it needs no solver. */
const [PATIENT_LENGTHS, SOLVED_LENGTHS] = [2, 8];
/** About how many terms may be built for all lengths together. It bounds the proof on any machine. */
const MOST_TERMS = 250_000;
/** The statements for one length of a prefixed step, in all its modes. */
const STATEMENTS = 12_000;

export function unrolled(steps: Pair<PrefixedStep>, start: Start, effort: number): Pair<Behaviour> {
  const diagrams = new Diagrams(modeInputs([steps], start.unknowns));
  const modes = { diagrams, settings: diagrams.always };
  return both((side) => {
    const reading = readingOf([steps], side, start, modes);
    const explorer = new Explorer({ left: effort }, false, modes);
    const layer = new Layer(reading.state, explorer);
    const paths = new CutPaths(new Run(explorer, layer), {});
    const onPageCode = (block: Snippet): void => {
      if (unstoppableIn(reading.spec).has(block)) paths.excludeInterrupts();
    };
    const context = {
      ...contextAfter(reading, paths, layer),
      control: { elements: 0, onPageCode },
    };
    explorer.kept = () => ({ state: layer.snapshot() });
    explorer.complete(() => {
      for (const exit of reading.exits) explorer.require(t.not(exit.when), () => exit);
      runChosen(context, reading);
      return NOTHING;
    }, mergeHeld);
    return { exits: explorer.exits, state: layer.snapshot() };
  });
}

export async function proveByUnrolling(question: Question, decider: Decider): Promise<Proof> {
  const unknowns = new Unknowns();
  const attempt = (...pins: Pin[]): Promise<Proof> =>
    proveWith(question, unknowns, pins, decider, STATEMENTS);
  const key = lengthOf(question);
  if (!key) return attempt();
  // A loop over a register's length is unrolled for each length in turn.
  const firstTerm = termsBuilt();
  for (let value = 0n; value <= ones(key.last - key.first + 1); value++) {
    decider.isHasty = value > PATIENT_LENGTHS || question.steps !== undefined;
    if (value > SOLVED_LENGTHS) decider.retire();
    const isSpent = termsBuilt() - firstTerm > MOST_TERMS;
    const proof: Proof = isSpent ? { kind: "open", reason: "" } : await attempt({ key, value });
    if (proof.kind === "refuted" || (proof.kind === "open" && value === 0n)) return proof;
    if (proof.kind === "open") {
      const bound = Number(value) - 1;
      const reason = `proved for ${key.key.toUpperCase()} up to ${bound}`;
      return { ...proof, reason, bound, method: decider.method };
    }
  }
  return { kind: "proved", method: decider.method };
}

export async function proveWith(
  question: Question,
  unknowns: Unknowns,
  pins: readonly Pin[],
  decider: Decider,
  statements: number,
): Promise<Proof> {
  const start = startFor(question, unknowns, pins);
  const behaviours = question.steps
    ? unrolled(question.steps, start, statements)
    : question.behaviours(start);
  const { results, outcomes, isOpen, openings } = conditionsOf(behaviours, unknowns, question);
  const given = question.assumed?.(start) ?? ONE;
  const claims = question.isOfResults ? results : [...results, ...outcomes];
  const broken = await decider.refute(
    claims.map((claim) => ({ ...claim, when: t.and(given, claim.when) })),
    unknowns,
  );
  if (broken === "unknown") return { kind: "open", reason: decider.limit };
  if (broken !== "never")
    return { kind: "refuted", method: decider.method, point: pointFrom(broken, start) };
  const gap = await decider.satisfy(t.and(given, isOpen));
  if (gap === "never") return { kind: "proved", method: decider.method };
  if (gap === "unknown") return { kind: "open", reason: reasonFor(openings[0]) };
  const valuation = gap.valuation();
  return {
    kind: "open",
    reason: reasonFor(openings.find(({ when }) => valuation.of(when))),
    point: pointFrom(gap, start),
  };
}
