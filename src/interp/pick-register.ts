import { anyMarked } from "../bits/operations.js";
import type { Expression } from "../syntax/ast.js";
import type { Span } from "../text/source.js";
import type { Frame, Preparer } from "./frame.js";
import { doubtfulIf, type Place } from "./place.js";
import type { FilePlace } from "./register-places.js";
import { asNumeric } from "./value.js";

export type PickRegister<N> = (file: FilePlace<N>, frame: Frame<N>) => Place<N>;

/** Rule bare-operand: as the index of a register file, an operand is its number. */
export function preparePick<N>(
  index: Expression,
  span: Span,
  prepare: Preparer<N>,
): PickRegister<N> {
  const { math } = prepare;
  if (index.kind !== "binary" || index.operator !== "+") {
    const numberIn = prepare.evaluate(index, "register");
    return (file, frame) => {
      const number = asNumeric(numberIn(frame), index.span);
      return doubtfulIf(anyMarked(math, number), file.element(number, math.zero, span));
    };
  }
  const baseIn = prepare.evaluate(index.left, "register");
  const stepIn = prepare.evaluate(index.right, "register");
  return (file, frame) => {
    const base = asNumeric(baseIn(frame), index.left.span);
    const step = asNumeric(stepIn(frame), index.right.span);
    const sum = math.integer(math.add(base.value, step.value));
    frame.context.observer?.value?.(index, sum, frame);
    return doubtfulIf(anyMarked(math, base, step), file.element(sum, step.value, span));
  };
}
