// Proves that two sides agree on every input, or finds one on which they do not.
import { constant, ONE } from "../ir/make.js";
import * as t from "../ir/terms.js";
import { Unknowns } from "../ir/unknowns.js";
import type { Spec } from "../spec/model.js";
import { both, type Pair, type SideName } from "../text/pair.js";
import { DiagnosticError } from "../text/diagnostic.js";
import { changesBetween } from "./changes.js";
import { allOf } from "./claims.js";
import { Decider, type Limits } from "./decide.js";
import { provePageLoop } from "./induction/page-loop.js";
import { induct, type Induction, type Progress } from "./induction/induct.js";
import { pageLoopsIn, type PageLoop } from "./page-loops.js";
import { startFor, type Group, type PrefixedStep, type Proof, type Question } from "./question.js";
import { memberIn } from "./reading.js";
import { Refuter } from "./refute.js";
import { proveByUnrolling } from "./unroll.js";

export async function prove(question: Question, limits: Limits): Promise<Proof> {
  const decider = new Decider(limits);
  try {
    const given = question.assumed?.(startFor(question, new Unknowns(), [])) ?? ONE;
    if ((await decider.satisfy(given)) === "never")
      return { kind: "open", reason: "the assumption never holds" };
    decider.method = "identical";
    const byInduction = question.steps && (await proveByInduction([question], decider));
    if (byInduction && (byInduction.kind !== "open" || byInduction.isHard)) return byInduction;
    const byUnrolling = await proveByUnrolling(question, decider);
    if (!byInduction || byUnrolling.kind !== "open") return byUnrolling;
    const reasons = [
      byInduction.reason,
      ...(byUnrolling.bound === undefined ? [] : [byUnrolling.reason]),
    ];
    return { ...byUnrolling, reason: reasons.join("; ") };
  } catch (thrown) {
    return openAfter(thrown);
  }
}

/** Proves the prefixed instructions of one group at once. A refutation says which `member` it is of. */
export async function proveTogether(
  questions: readonly Question[],
  limits: Limits,
): Promise<Proof> {
  try {
    return await proveByInduction(questions, new Decider(limits));
  } catch (thrown) {
    return openAfter(thrown);
  }
}

function openAfter(thrown: unknown): Proof {
  if (thrown instanceof RangeError) return { kind: "open", reason: "it is too large to follow" };
  if (!(thrown instanceof DiagnosticError)) throw thrown;
  return { kind: "open", reason: thrown.diagnostics[0]?.message ?? "" };
}

async function proveByInduction(questions: readonly Question[], decider: Decider): Promise<Proof> {
  const [[first], [steps, ...others]] = [questions, questions.flatMap((each) => each.steps ?? [])];
  if (!first || !steps) return { kind: "proved", method: "identical" };
  const [group, start] = [[steps, ...others] as const, startFor(first, new Unknowns(), [])];
  const { unknowns } = start;
  const isGiven = allOf(
    questions.map(({ assumed }, at) =>
      assumed ? t.or(t.not(t.equal(memberIn(group, unknowns), constant(at))), assumed(start)) : ONE,
    ),
  );
  if ((await decider.satisfy(isGiven)) === "never") return { kind: "proved", method: "identical" };
  const refuter = new Refuter(questions, start, decider);
  let hasDoubts = false;
  const induction = { group, start, decider, isGiven, isOneSided: first.isOneSided };
  for (const { loop, steps: stage } of stagesOf(first.specs, induction)) {
    for await (const progress of stage) {
      if (progress.kind === "open") return { ...progress, cause: loop?.change.name };
      if (progress.kind === "proved") hasDoubts ||= progress.hasDoubts;
      const found = progress.kind === "suspicion" && (await refuter.follow(progress.isBroken));
      if (found) return { kind: "refuted", method: "solver", ...found };
    }
  }
  return { kind: "proved", method: decider.method, hasDoubts };
}

/** A chain of proofs from the old side to the new. Each page's loop is a link of its own, and all else is one. */
function stagesOf(
  specs: Pair<Spec>,
  induction: Omit<Induction, "changes">,
): { loop?: PageLoop; steps: AsyncGenerator<Progress> }[] {
  const [changes, loops] = [changesBetween(specs), pageLoopsIn(specs)];
  const lacking = (side: SideName, from: number): Spec => {
    const later = loops.slice(from).flatMap((loop) => (loop.side === side ? loop.change : []));
    return side === "new" ? changes.newWithout(later) : changes.oldWith(later);
  };
  const groupOf = (stepsFor: (steps: Pair<PrefixedStep>) => Pair<PrefixedStep>): Group => {
    const [first, ...others] = induction.group;
    return [stepsFor(first), ...others.map(stepsFor)];
  };
  const plain = both((side) => lacking(side, 0));
  const rest = induct({
    ...induction,
    group: groupOf((steps) => both((side) => ({ ...steps[side], spec: plain[side] }))),
    changes: changesBetween(plain),
  });
  const links = loops.map((loop, at) => {
    const specFor = (side: SideName): Spec => lacking(loop.side, side === loop.side ? at + 1 : at);
    const group = groupOf((steps) =>
      both((side) => ({ ...steps[loop.side], spec: specFor(side) })),
    );
    return { loop, steps: provePageLoop({ ...induction, group }, loop) };
  });
  return [{ steps: rest }, ...links];
}
