import type { Assignment, Expression } from "../syntax/ast.js";
import { fail } from "../text/diagnostic.js";
import { hold, numberIn } from "./evaluate.js";
import type { Frame, Write } from "./frame.js";
import { locate } from "./locate.js";
import { markedIf } from "./marked-if.js";
import { effectiveAddress } from "./memory-place.js";
import { placeNamed } from "./names.js";
import { isDeclaringSlice } from "./shapes.js";
import { asItems, asNumeric, sized, type Held, type Value } from "./value.js";
import { requireWidth } from "./widths.js";

/** Rule undefined-condition: what is written only because of an undefined bit is undefined. */
export function inView<N>(held: Held<N>, { paths, context, doubts }: Frame<N>): Held<N> {
  if (context.doubt === 0 && doubts === 0) return held;
  return markedIf(paths, paths.math.one, paths.resolve(held));
}

export function executeAssignment<N>(
  { target, combine, isAddress, value: right, span }: Assignment,
  frame: Frame<N>,
): void {
  const { context, paths } = frame;
  const held = hold(
    combine ? { kind: "binary", operator: combine, left: target, right, span } : right,
    frame,
  );
  paths.perform(() => {
    let value = paths.resolve(held);
    if (isAddress) value = effectiveAddress(context, asNumeric(value, right.span));
    const writes = context.observer?.statement ? [] : undefined;
    assign(target, paths.resolve(inView(value, frame)), frame, writes);
    if (writes) context.observer?.statement?.(span, writes, undefined, frame);
  });
}

/** `writes` collects what an observer is to be told. */
export function assign<N>(
  target: Expression,
  value: Value<N>,
  frame: Frame<N>,
  writes: Write<N>[] | undefined,
): void {
  const { paths, math } = frame;
  const { span } = target;
  if (target.kind === "list") {
    const [items, { length }] = [asItems(value, span), target.items];
    if (items.length !== length)
      fail("wrong-kind", `${items.length} values cannot go into ${length} places`, span);
    for (const [at, item] of target.items.entries())
      paths.perform(() => assign(item, paths.resolve(items[at] ?? value), frame, writes));
    return;
  }
  if (isDeclaringSlice(target)) {
    const base = placeNamed(target.base, frame);
    const last = base.exists()
      ? -1n
      : paths.known(numberIn(target.last, frame, "exact").value, span);
    if (last >= 0n)
      base.write(sized("bits", requireWidth(last + 1n, span), math.defined(math.zero)));
  }
  const place = locate(target, frame);
  place.write(value);
  writes?.push({ target: place.label(), value: target.kind === "call" ? value : place.held() });
}
