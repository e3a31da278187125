import { anyMarked } from "../bits/operations.js";
import type { Expression } from "../syntax/ast.js";
import type { Span } from "../text/source.js";
import type { Frame } from "./frame.js";
import { doubtfulIf, type Place } from "./place.js";
import type { FilePlace } from "./register-places.js";
import { asNumeric, type Numeric } from "./value.js";

/** Rule bare-operand: as the index of a register file, an operand is its number. */
export function pickRegister<N>(
  file: FilePlace<N>,
  index: Expression,
  frame: Frame<N>,
  span: Span,
): Place<N> {
  const { math } = frame;
  const numberOf = (part: Expression): Numeric<N> =>
    asNumeric(frame.evaluate(part, "register"), part.span);
  if (index.kind !== "binary" || index.operator !== "+") {
    const number = numberOf(index);
    return doubtfulIf(anyMarked(math, number), file.element(number, math.zero, span));
  }
  const [base, step] = [numberOf(index.left), numberOf(index.right)];
  const sum = math.integer(math.add(base.value, step.value));
  frame.context.observer?.value?.(index, sum, frame);
  const place = file.element(sum, step.value, span);
  return doubtfulIf(anyMarked(math, base, step), place);
}
