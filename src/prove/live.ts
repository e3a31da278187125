// The code that some instructions may run under a prefix. All of them share the prefix's loop, and
// much of it is for other kinds of instruction. One walk shows which, for it follows every mode.
import type { Observer } from "../interp/frame.js";
import { Diagrams } from "../ir/diagrams.js";
import type { Term } from "../ir/ir.js";
import { not } from "../ir/terms.js";
import { Unknowns } from "../ir/unknowns.js";
import { Coverage, goalsOf, type Goal } from "../search/coverage.js";
import { codeReachedBy, expressionsOf, calledBy, withCallees } from "../search/reach.js";
import { snippetsOf } from "../spec/bodies.js";
import type { Expression } from "../syntax/ast.js";
import { attempt } from "../text/diagnostic.js";
import type { Span } from "../text/source.js";
import { changesBetween } from "./changes.js";
import { isUnfollowed, whenAny } from "./exits.js";
import { Plan } from "./induction/plan.js";
import { Walk } from "./induction/walk.js";
import type { Group } from "./question.js";
import { modeInputs, readingOf } from "./reading.js";

/** It may hold too much, and never too little. */
export interface Live {
  readonly goals: ReadonlySet<Goal>;
  readonly expressions: ReadonlySet<Expression>;
}

/** For a group whose sides are one. Undefined if nothing can be ruled out. */
export function liveUnder(group: Group): Live | undefined {
  const [
    {
      old: { spec, prefix, instruction },
    },
  ] = group;
  const coverage = new Coverage(codeReachedBy(spec, { instruction, prefix }));
  const [met, expressions] = [new Set<number | undefined>(), new Set<Expression>()];
  const meet = (span: Span, outcome?: boolean): void =>
    void met.add(coverage.positionOf(span, outcome));
  const observer: Observer<Term> = {
    statement: (span, _writes, outcome) => meet(span, outcome),
    choice: meet,
    value: (expression) => void expressions.add(expression),
  };
  const unknowns = new Unknowns();
  const diagrams = new Diagrams(modeInputs(group, unknowns));
  const modes = { diagrams, settings: diagrams.always };
  const unwatched = [prefix.profile];
  const exits = attempt([], () => {
    const reading = readingOf(group, "old", { unknowns, mayFault: true }, modes, observer);
    const readings = { old: reading, new: reading };
    const plan = new Plan(readings, group, changesBetween({ old: spec, new: spec }), []);
    const walk = new Walk(readings, plan, modes, group);
    const top = walk.from(not(whenAny(reading.exits)));
    for (const name of walk.unwatched)
      unwatched.push(...snippetsOf(spec.functions.get(name)?.body));
    return [...reading.exits, ...top.explorer.exits];
  });
  if (!exits || exits.some(isUnfollowed)) return undefined;
  // A body is not walked, nor is the code that gives an instruction its profile.
  const unwalked = [
    ...group.flatMap(({ old }) => codeReachedBy(spec, { instruction: old.instruction })),
    ...withCallees(spec, unwatched, calledBy),
  ];
  return {
    goals: new Set([
      ...coverage.goals.filter((_, at) => met.has(at)),
      ...unwalked.flatMap((code) => goalsOf(code)),
    ]),
    expressions: new Set([...expressions, ...unwalked.flatMap((code) => expressionsOf(code))]),
  };
}
