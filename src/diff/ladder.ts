// The order in which two pieces of code are compared, cheapest first.
import type { Limits, Method } from "../prove/decide.js";
import { grouped } from "../prove/groups.js";
import type { Proof, Question } from "../prove/question.js";
import type { Values } from "../search/states.js";
import { count } from "../text/numbers.js";
import { placeOf } from "../text/source.js";
import { evidenceIn, suspectAt, type Evidence } from "./evidence.js";
import type { Pair } from "../text/pair.js";
import { prove, proveTogether } from "../prove/prove.js";
import { noting, type Judgement } from "./result.js";
import { Search } from "./search.js";
import { OUTCOME } from "./subject/aspects.js";
import type { Subject } from "./subject/subject.js";

/** Enough to show most differences, before anything is specialised. */
const FIRST_SAMPLES = 24;
const SAMPLES = 400;
/** What is left to do when a proof has failed. */
const LAST_SAMPLES = 3000;
/** The solver's steps that may be taken once the verdict is known. */
const EFFORT_PAST_TRAPS = 20_000_000;

export const DOUBTS =
  "where the loop branches on an undefined bit, what else that leaves undefined is not compared";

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
  const isPlain = search.suspects.size > 0 || search.finished === 0 || subject.steps !== undefined;
  const unaided = isPlain
    ? undefined
    : await prove(questionOf(subject, search), { solver: undefined });
  if (unaided?.kind === "proved") return proved(unaided, search);
  const found = sampled(samples);
  if (found) return pastTraps(subject, settings, search, found);

  const isSettled = unaided !== undefined && (unaided.kind === "refuted" || !settings.solver);
  const proof = isSettled ? unaided : await prove(questionOf(subject, search), settings);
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
  if (proof.kind === "proved") return proved(proof, search);
  return sampled(lastSamples) ?? unproven(proof, search);
}

/** The prefixed instructions that are settled in groups. The others are left to `climb`, which says why. */
export async function climbTogether<Each extends Subject>(
  subjects: readonly Each[],
  settings: Settings,
  onGroup: (first: Each) => void,
): Promise<Map<Each, Finding>> {
  const findings = new Map<Each, Finding>();
  for (const group of grouped(subjects)) {
    const [first] = group;
    if (!first) continue;
    onGroup(first);
    const proof = await proveTogether(
      group.map((subject) => questionOf(subject, new Search(subject, settings.seed))),
      // For one instruction, samples are cheaper than the solver.
      group.length === 1 ? { solver: undefined } : settings,
    );
    const refuted = proof.kind === "refuted" && group[proof.member ?? 0];
    if (refuted) {
      const search = new Search(refuted, settings.seed);
      search.visit(proof.point);
      const evidence = evidenceIn(refuted, search);
      if (evidence.length > 0) findings.set(refuted, differing(evidence, proof.method));
    }
    if (proof.kind === "proved")
      for (const subject of group) findings.set(subject, proved(proof, { sharedError: undefined }));
  }
  return findings;
}

export function dearest(methods: readonly (Method | undefined)[]): Method {
  return (
    (["solver", "exhaustive"] as const).find((method) => methods.includes(method)) ?? "identical"
  );
}

export function questionOf(subject: Subject, search?: Search): Question {
  const { specs, mayFault, steps, assumed } = subject;
  return {
    specs,
    mayFault,
    steps,
    assumed,
    get code() {
      return subject.code;
    },
    behaviours: (start) => subject.behaviours(start),
    fixing: (inputs) => subject.fixing(inputs),
    showNear: search && ((point) => search.near(point)),
  };
}

/** A trap on one side must not hide that the results differ too, and it is worth knowing if not. */
async function pastTraps(
  subject: Subject,
  settings: Settings,
  search: Search,
  found: Finding,
): Promise<Finding> {
  const { evidence = [] } = found;
  // Under a prefix that would take a proof of the whole loop, for no more than a remark.
  if (
    subject.steps ||
    !search.hasCompleted ||
    !evidence.every(({ aspects }) => aspects.has(OUTCOME))
  )
    return found;
  const question = { ...questionOf(subject, search), isOfResults: true };
  const proof = await prove(question, { ...settings, effort: EFFORT_PAST_TRAPS });
  if (proof.kind === "proved")
    return noting(found, "wherever both sides complete, their results are proved the same");
  if (proof.kind === "refuted") search.add(suspectAt(subject, proof.point));
  const more = evidenceIn(subject, search, 1).filter(({ aspects }) => !aspects.has(OUTCOME));
  return more.length > 0 ? differing([...more, ...evidence], found.method) : found;
}

function proved(
  { method, hasDoubts }: Proof & { kind: "proved" },
  { sharedError }: Pick<Search, "sharedError">,
): Finding {
  const place = sharedError?.span ? ` at ${placeOf(sharedError.span)}` : "";
  const notes = [
    ...(sharedError ? [`on some inputs both sides fail${place}: ${sharedError.message}`] : []),
    ...(hasDoubts ? [DOUBTS] : []),
  ];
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
