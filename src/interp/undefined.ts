// Runs whose outcome the architecture leaves open in a way that marks on bits cannot show.
import type { Spec } from "../spec/model.js";
import type { Expression } from "../syntax/ast.js";
import { parsePseudocode } from "../syntax/parse.js";
import { allExpressions, expressionsIn } from "../syntax/walk.js";
import type { Diagnostic } from "../text/diagnostic.js";
import { LIMITS } from "../text/limits.js";
import type { Span } from "../text/source.js";
import type { Context, Frame, Observer } from "./frame.js";

/** By this note a run says that the architecture does not define what happens. */
export const UNDEFINED = "undefined";

/** Once marks cannot show the outcome, only this much more work goes into arms that are not taken. */
const WORK_IN_VAIN = 50_000;

export function noteUndefined<N>({ observer, paths }: Context<N>, span: Span): void {
  observer?.note?.(UNDEFINED);
  paths.record?.({ kind: "note", span, tag: UNDEFINED });
}

/** Marks cannot cover the passes that another value would have run, or a trap that it would have spared. */
export function doubtPasses<N>(frame: Frame<N>): void {
  const { budget, observer } = frame.context;
  frame.doubts++;
  budget.contacts++;
  budget.rehearsed = Math.max(budget.rehearsed ?? 0, LIMITS.work - WORK_IN_VAIN);
  observer?.note?.(UNDEFINED);
}

/** An observer that also says when it hears that note. */
export function onUndefined<N>(observer: Observer<N> | undefined, hear: () => void): Observer<N> {
  return {
    ...observer,
    note(tag, element) {
      if (tag === UNDEFINED) hear();
      observer?.note?.(tag, element);
    },
  };
}

export function undefinedOutcome(what: string, span: Span | undefined): Diagnostic {
  return {
    severity: "warning",
    code: "undefined-outcome",
    message: `the architecture does not define what ${what} does here`,
    span,
    hints: ["the result is only one of those allowed, even in bits that are not marked undefined"],
  };
}

/** Whether some code holds a call that may trap, however deep. */
function mayTrap(spec: Spec, code: readonly Expression[], seen = new Set<string>()): boolean {
  return code.some((each) => {
    if (each.kind !== "call" || seen.has(each.callee.name)) return false;
    const { name } = each.callee;
    const body = spec.functions.get(name)?.body.code;
    seen.add(name);
    return body
      ? mayTrap(spec, expressionsIn(parsePseudocode(body).statements), seen)
      : name === "trap" || name === "MEM";
  });
}

/** For parts of an expression that run, or do not, by a test with these marks. */
export function doubtTraps<N>(frame: Frame<N>, marks: N, span: Span, ...parts: Expression[]): void {
  const { context, paths } = frame;
  if (!mayTrap(context.spec, parts.flatMap(allExpressions))) return;
  if (paths.decide(marks)) noteUndefined(context, span);
}
