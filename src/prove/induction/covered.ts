// The inputs for which a page's blocks take a function over. The step is followed only as far as that function.
import { takeoverFor } from "../../interp/body.js";
import { runRoutine } from "../../interp/call.js";
import { Frame, type Invocation } from "../../interp/frame.js";
import { NOTHING } from "../../interp/value.js";
import type { Term } from "../../ir/ir.js";
import { ZERO } from "../../ir/make.js";
import { not } from "../../ir/terms.js";
import { statementsOf } from "../../search/reach.js";
import type { Takeover } from "../../spec/model.js";
import { Trap } from "../../machine/trap.js";
import { changedBetween } from "../../specialise/symbolic/history.js";
import { Explorer, type Exit } from "../../specialise/symbolic/explorer.js";
import type { Modes } from "../../specialise/symbolic/facts.js";
import { Layer } from "../../specialise/symbolic/layer.js";
import { mergeHeld } from "../../specialise/symbolic/merge.js";
import type { Block } from "../../syntax/ast.js";
import type { Span } from "../../text/source.js";
import { anyOf } from "../claims.js";
import { EXCLUDED, ownExit, whenAny } from "../exits.js";
import { contextAfter, runChosen, type Reading } from "../reading.js";
import { usesOf } from "../uses.js";
import { CutPaths } from "./cut-paths.js";
import { Run, type Site } from "./run.js";

const STATEMENTS = 100_000;

export interface Covered {
  readonly takeover: Takeover;
  readonly when: Term;
}

export interface Coverage {
  readonly cases: readonly Covered[];
  /** Holds where the way to the function was not followed, or fails. */
  readonly isOpen: Term;
}

/** The calls after which a block does nothing more. */
function lastCallsIn(block: Block): Span[] {
  const last = block.at(-1);
  if (last?.kind === "if") return [last.ifTrue, last.ifFalse].flatMap(lastCallsIn);
  return last?.kind === "perform" ? [last.call.span] : [];
}

/** The function must be the last thing that the step runs. */
export function coverageOf(reading: Reading, name: string, modes: Modes, given: Term): Coverage {
  const { spec } = reading;
  const explorer = new Explorer({ left: STATEMENTS }, false, modes);
  const layer = new Layer(reading.state, explorer);
  const run = new Run(explorer, layer);
  const found: { takeover: Takeover; site: Site }[] = [];
  const lastCalls = new Set(reading.code.flatMap((code) => lastCallsIn(statementsOf(code))));
  const leadsThere = (callee: string): boolean =>
    usesOf([spec], [spec.functions.get(callee)]).calls.has(name);
  const refuse = (): never => paths.leave(`${name} is called in a way that is not followed`);
  /** Only one side asks the links' conditions, so they must do nothing but answer. */
  const chosenFor = ({ routine, caller }: Invocation<Term>): Takeover | undefined => {
    const [before, { length }] = [layer.snapshot(), explorer.exits];
    try {
      const takeover = takeoverFor(
        routine.takeovers,
        new Frame(caller.context, routine.scope, true),
      );
      return changedBetween(before, layer.snapshot()).length > 0 ? refuse() : takeover;
    } catch (thrown) {
      if (thrown instanceof Trap) refuse();
      throw thrown;
    } finally {
      asking.push(...explorer.exits.slice(length));
    }
  };
  const asking: Exit[] = [];
  let isLastSoFar = true;
  const paths: CutPaths = new CutPaths(run, {
    call(invocation) {
      const { routine, span } = invocation;
      const [wasLast, isLast] = [isLastSoFar, isLastSoFar && lastCalls.has(span)];
      isLastSoFar = isLast;
      try {
        if (routine.name === name) {
          const takeover = isLast ? chosenFor(invocation) : refuse();
          if (takeover) found.push({ takeover, site: run.site });
          if (takeover) explorer.end(ownExit(EXCLUDED));
        }
        if (isLast && !leadsThere(routine.name)) explorer.end(ownExit(EXCLUDED));
        for (const call of lastCallsIn(routine.statements)) lastCalls.add(call);
        return runRoutine(invocation);
      } finally {
        isLastSoFar = wasLast;
      }
    },
  });
  explorer.complete(() => {
    explorer.require(given, () => ownExit(EXCLUDED));
    explorer.require(not(whenAny(reading.exits)), () => ownExit(EXCLUDED));
    runChosen(contextAfter(reading, paths, layer), reading);
    return NOTHING;
  }, mergeHeld);
  return {
    cases: found
      .map(({ takeover, site }) => ({ takeover, when: run.reaches(site) }))
      .filter(({ when }) => when !== ZERO),
    isOpen: anyOf(
      explorer.exits.map((exit, at) =>
        exit.kind !== "trap" || asking.includes(exit)
          ? run.reaches({ conditions: [exit.when], exits: at })
          : ZERO,
      ),
    ),
  };
}
