// Proves that two sides agree on every input, or finds one on which they do not.
import { constant, ONE } from "../ir/make.js";
import * as t from "../ir/terms.js";
import { Unknowns } from "../ir/unknowns.js";
import { DiagnosticError } from "../text/diagnostic.js";
import { changesBetween } from "./changes.js";
import { allOf } from "./claims.js";
import { Decider, type Limits } from "./decide.js";
import { induct } from "./induction/induct.js";
import { startFor, type Proof, type Question } from "./question.js";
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
  for await (const progress of induct({
    group,
    changes: changesBetween(first.specs),
    start,
    decider,
    isGiven,
  })) {
    if (progress.kind === "open") return progress;
    if (progress.kind === "proved") return { ...progress, method: decider.method };
    const found = await refuter.follow(progress.isBroken);
    if (found) return { kind: "refuted", method: "solver", ...found };
  }
  return { kind: "open", reason: "" };
}
