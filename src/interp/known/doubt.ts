// Rule undefined-condition. The arms that were not taken are rehearsed, to see what they would write.
import { ones } from "../../bits/bits.js";
import { Overlay } from "../../machine/overlay.js";
import { Trap } from "../../machine/trap.js";
import type { Block } from "../../syntax/ast.js";
import { DiagnosticError } from "../../text/diagnostic.js";
import { LIMITS } from "../../text/limits.js";
import { Stop } from "../body.js";
import type { Budget, Frame, Doubt } from "../frame.js";
import { markedIf } from "../marked-if.js";
import type { Variables } from "../paths.js";
import { doubtPasses, UNDEFINED } from "../undefined.js";
import { Locals } from "./locals.js";
import { KnownState } from "./state.js";

/** What a block would have done. */
interface Rehearsal {
  readonly jumps: boolean;
  readonly markWrites: () => void;
}

export const DOUBT: Doubt<bigint> = {
  branch(taken, others, frame) {
    const { context } = frame;
    const rehearsals = mayRehearse(frame) ? others.map((block) => rehearse(block, frame)) : [];
    context.doubt++;
    let jump;
    try {
      jump = frame.execute(taken);
    } finally {
      context.doubt--;
    }
    for (const { markWrites } of rehearsals) markWrites();
    if (jump || rehearsals.some(({ jumps }) => jumps)) frame.doubts++;
    return jump && { ...jump, skip: (block) => DOUBT.skip(block, frame) };
  },
  skip(block, frame) {
    if (mayRehearse(frame)) rehearse(block, frame).markWrites();
  },
};

/** A copy of some variables, which notes those that are assigned. */
class Draft<Content> extends Locals<Content> {
  readonly changed = new Set<string>();

  constructor(real: Variables<Content>) {
    super();
    for (const [name, content] of real) super.set(name, content);
  }

  override set(name: string, content: Content): void {
    this.changed.add(name);
    super.set(name, content);
  }
}

class Rehearsed extends Overlay {
  depth = 1;
  mayTrap = false;
}

/** Inside a rehearsal every condition is undefined, and following both arms would never end. */
function mayRehearse({ context: { state } }: Frame): boolean {
  return !(state.store instanceof Rehearsed && state.store.depth > 2);
}

/** Charges the work of an action to the rehearsals. */
function chargedApart<Result>(budget: Budget, action: () => Result): Result {
  if (budget.isRehearsing) return action();
  const { work, rehearsed = 0 } = budget;
  [budget.work, budget.isRehearsing] = [rehearsed, true];
  try {
    return action();
  } finally {
    [budget.work, budget.rehearsed, budget.isRehearsing] = [work, budget.work, false];
  }
}

function rehearse(block: Block, frame: Frame): Rehearsal {
  const { context, paths, locals, invocation, doubts } = frame;
  const { state, operands, observer, control } = context;
  const scratch = new Rehearsed(state.store);
  if (state.store instanceof Rehearsed) scratch.depth += state.store.depth;
  const [newLocals, newOperands] = [new Draft(locals), new Draft(operands)];
  Object.assign(context, {
    state: new KnownState(scratch),
    operands: newOperands,
    observer: undefined,
    control: undefined,
  });
  Object.assign(frame, { locals: newLocals, invocation: undefined });
  let jumps = true;
  try {
    jumps = chargedApart(context.budget, () => frame.execute(block)) !== undefined;
  } catch (thrown) {
    // The arm was not taken, so its faults did not happen.
    if (!(thrown instanceof DiagnosticError || thrown instanceof Trap || thrown instanceof Stop))
      throw thrown;
    scratch.mayTrap ||= thrown instanceof Trap;
  } finally {
    Object.assign(context, { state, operands, observer, control });
    Object.assign(frame, { locals, invocation, doubts });
  }
  // An arm that was not followed to its end might have written anything.
  if ((context.budget.rehearsed ?? 0) > LIMITS.work) doubtPasses(frame);
  // Marks cannot say that the other arm would have trapped.
  if (scratch.mayTrap && state.store instanceof Rehearsed) state.store.mayTrap = true;
  else if (scratch.mayTrap) observer?.note?.(UNDEFINED);
  const markLocals = marker(locals, newLocals, (value) => markedIf(paths, 1n, value));
  const markOperands = marker(operands, newOperands, ({ contents, ...cell }) => ({
    ...cell,
    contents: { ...contents, marks: ones(contents.width) },
  }));
  const markWrites = (): void => {
    scratch.markIn(state.store);
    markLocals();
    markOperands();
  };
  return { jumps, markWrites };
}

/** A function that marks, as they are by then, the variables that a rehearsal changed. */
function marker<Content>(
  real: Variables<Content>,
  { changed }: Draft<Content>,
  mark: (content: Content) => Content,
): () => void {
  return () => {
    for (const name of changed) {
      const content = real.get(name);
      if (content) real.set(name, mark(content));
    }
  };
}
