// The order in which two pieces of code are compared, cheapest first.
import type { Values } from "../search/states.js";
import { count } from "../text/numbers.js";
import { placeOf } from "../text/source.js";
import { evidenceIn, suspectAt, type Evidence } from "./evidence.js";
import type { Pair } from "../text/pair.js";
import { prove, type Limits, type Proof } from "./prove/prove.js";
import { noting, type Judgement, type Method } from "./result.js";
import { Search } from "./search.js";
import { OUTCOME } from "./subject/aspects.js";
import type { Subject } from "./subject/subject.js";

/** Enough to show most differences, before anything is specialised. */
const FIRST_SAMPLES = 24;
const SAMPLES = 400;
/** What is left to do when a proof has failed. */
const LAST_SAMPLES = 3000;
/** The part of the solver's time that goes on once the verdict is known. */
const SHARE_PAST_TRAPS = 0.2;

export interface Settings extends Limits {
  readonly seed: number;
  readonly values: Pair<Values>;
}

/** A judgement, with the points behind its counterexamples. */
export interface Finding extends Judgement {
  readonly evidence?: readonly Evidence[];
}

export function differing(evidence: readonly Evidence[], method: Method = "sampled"): Finding {
  const counterexamples = evidence.map(({ counterexample }) => counterexample);
  return { verdict: "different", method, evidence, counterexamples };
}

export async function climb(
  subject: Subject,
  settings: Settings,
  search = new Search(subject, settings.seed),
  [samples, lastSamples] = [SAMPLES, LAST_SAMPLES],
): Promise<Finding> {
  const sampled = (amount: number): Finding | undefined => {
    search.sample(amount);
    const evidence = evidenceIn(subject, search);
    search.suspects.clear();
    return evidence.length > 0 ? differing(evidence) : undefined;
  };
  search.sample(FIRST_SAMPLES);
  const isPlain = search.suspects.size > 0 || search.finished === 0;
  const unaided = isPlain ? undefined : await prove(subject, { ...settings, solver: undefined });
  if (unaided?.kind === "proved") return proved(unaided.method, search);
  const found = sampled(samples);
  if (found) return pastTraps(subject, settings, search, found);

  const isSettled = unaided !== undefined && (unaided.kind === "refuted" || !settings.solver);
  const proof = isSettled ? unaided : await prove(subject, settings);
  const { sharedError, finished } = search;
  if (proof.kind !== "proved" && proof.point) search.add(suspectAt(subject, proof.point));
  const solved = sampled(0);
  const method =
    proof.kind === "refuted" && proof.method !== "identical" ? proof.method : "sampled";
  if (solved) return pastTraps(subject, settings, search, { ...solved, method });
  if (sharedError && finished === 0) {
    const notes = ["both sides fail on every input that was tried"];
    return { verdict: "not-compared", diagnostics: [sharedError], notes };
  }
  if (proof.kind === "proved") return proved(proof.method, search);
  return sampled(lastSamples) ?? unproven(proof, search);
}

/** A trap on one side must not hide that the results differ too, and it is worth knowing if not. */
async function pastTraps(
  subject: Subject,
  settings: Settings,
  search: Search,
  found: Finding,
): Promise<Finding> {
  const { evidence = [] } = found;
  if (!search.hasCompleted || !evidence.every(({ aspects }) => aspects.has(OUTCOME))) return found;
  const milliseconds = settings.milliseconds * SHARE_PAST_TRAPS;
  const proof = await prove(subject, { ...settings, milliseconds, isOfResults: true });
  if (proof.kind === "proved")
    return noting(found, "wherever both sides complete, their results are proved the same");
  if (proof.kind === "refuted") search.add(suspectAt(subject, proof.point));
  const more = evidenceIn(subject, search, 1).filter(({ aspects }) => !aspects.has(OUTCOME));
  return more.length > 0 ? differing([...more, ...evidence], found.method) : found;
}

function proved(method: Method, { sharedError }: Search): Finding {
  const place = sharedError?.span ? ` at ${placeOf(sharedError.span)}` : "";
  const notes = sharedError && [`on some inputs both sides fail${place}: ${sharedError.message}`];
  return { verdict: "equivalent", method, notes };
}

function unproven(proof: Exclude<Proof, { kind: "proved" }>, { finished }: Search): Finding {
  const tried = `no difference in ${count(finished, "sample")}`;
  if (proof.kind === "refuted") {
    const reason = "the sides may differ on an input that no replay could express";
    return { verdict: "unproven", method: "sampled", notes: [`${reason}; ${tried}`] };
  }
  const { reason, bound, method = "sampled" } = proof;
  return { verdict: "unproven", method, bound, notes: [`${reason}; ${tried}`] };
}
