import type { Expression } from "../syntax/ast.js";
import type { Span } from "../text/source.js";
import type { Frame } from "./frame.js";
import { doubtful, type Place } from "./place.js";
import type { FilePlace } from "./state-places.js";
import { asNumeric, integer, type Numeric } from "./value.js";

/** Rule bare-operand: as the index of a register file, an operand is its number. */
export function pickRegister(file: FilePlace, index: Expression, frame: Frame, span: Span): Place {
  const numberOf = (part: Expression): Numeric =>
    asNumeric(frame.evaluate(part, "register"), part.span);
  const isStepped = index.kind === "binary" && index.operator === "+";
  const base = numberOf(isStepped ? index.left : index);
  const step = isStepped ? numberOf(index.right) : undefined;
  const place = file.element(
    step ? integer(base.value + step.value) : base,
    step?.value ?? 0n,
    span,
  );
  return base.marks !== 0n || step?.marks ? doubtful(place) : place;
}
