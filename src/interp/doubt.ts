import { Overlay } from "../machine/overlay.js";
import { Trap } from "../machine/trap.js";
import type { Block } from "../syntax/ast.js";
import { DiagnosticError } from "../text/diagnostic.js";
import { Stop } from "./body.js";
import type { Frame, Jump } from "./frame.js";
import { asNumeric, marked } from "./value.js";

/** What a block would have done. */
interface Rehearsal {
  readonly jumps: boolean;
  readonly markWrites: () => void;
}

/** Rule undefined-condition: the value picks the arm, and what any arm writes becomes undefined. */
export function branchInDoubt(
  taken: Block,
  others: readonly Block[],
  frame: Frame,
): Jump | undefined {
  const { context } = frame;
  // Inside a rehearsal every condition is undefined, and following both arms would never end.
  const rehearsals =
    context.store instanceof Rehearsed && context.store.depth > 2
      ? []
      : others.map((block) => rehearse(block, frame));
  context.doubt++;
  let jump;
  try {
    jump = frame.execute(taken);
  } finally {
    context.doubt--;
  }
  for (const { markWrites } of rehearsals) markWrites();
  if (jump || rehearsals.some(({ jumps }) => jumps)) frame.isInDoubt = true;
  return jump && { ...jump, isDoubtful: true };
}

/** Marks what some statements would have written, had an undefined bit not skipped them. */
export function markSkipped(block: Block, frame: Frame): void {
  const { store } = frame.context;
  if (!(store instanceof Rehearsed && store.depth > 2)) rehearse(block, frame).markWrites();
}

class Rehearsed extends Overlay {
  depth = 1;
}

function rehearse(block: Block, frame: Frame): Rehearsal {
  const { context, locals, origins, isInDoubt } = frame;
  const { store, operands, observer, control } = context;
  const scratch = new Rehearsed(store);
  if (store instanceof Rehearsed) scratch.depth += store.depth;
  const [newLocals, newOperands] = [new Map(locals), new Map(operands)];
  Object.assign(context, {
    store: scratch,
    operands: newOperands,
    observer: undefined,
    control: undefined,
  });
  Object.assign(frame, { locals: newLocals, origins: undefined });
  let jumps = true;
  try {
    jumps = frame.execute(block) !== undefined;
  } catch (thrown) {
    // The arm was not taken, so its faults did not happen.
    if (!(thrown instanceof DiagnosticError || thrown instanceof Trap || thrown instanceof Stop))
      throw thrown;
  } finally {
    Object.assign(context, { store, operands, observer, control });
    Object.assign(frame, { locals, origins, isInDoubt });
  }
  const changedLocals = [...newLocals.keys()].filter(
    (name) => newLocals.get(name) !== locals.get(name),
  );
  const changedOperands = [...newOperands.keys()].filter(
    (name) => newOperands.get(name) !== operands.get(name),
  );
  const markWrites = (): void => {
    scratch.markIn(store);
    for (const name of changedLocals) {
      const value = locals.get(name);
      if (value) locals.set(name, marked(value));
    }
    for (const name of changedOperands) {
      const cell = operands.get(name);
      const span = block[0]?.span;
      if (cell && span)
        operands.set(name, { ...cell, contents: asNumeric(marked(cell.contents), span) });
    }
  };
  return { jumps, markWrites };
}
