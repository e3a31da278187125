import type { Assignment, Expression } from "../syntax/ast.js";
import { fail } from "../text/diagnostic.js";
import type { Frame, Write, Code, Preparer } from "./frame.js";
import { markedIf } from "./marked-if.js";
import { effectiveAddress } from "./memory-place.js";
import { isDeclaringSlice } from "./shapes.js";
import { asItems, asNumeric, sized, type Held, type Value } from "./value.js";
import { requireWidth } from "./widths.js";

/** Rule undefined-condition: what is written only because of an undefined bit is undefined. */
export function inView<N>(held: Held<N>, { paths, context, doubts }: Frame<N>): Held<N> {
  if (context.doubt === 0 && doubts === 0) return held;
  return markedIf(paths, paths.math.one, paths.resolve(held));
}

export function prepareAssignment<N>(
  { target, combine, isAddress, value: right, span }: Assignment,
  prepare: Preparer<N>,
): Code<N, undefined> {
  const source = prepare.hold(
    combine ? { kind: "binary", operator: combine, left: target, right, span } : right,
  );
  const assign = prepareTarget(target, prepare);
  return (frame) => {
    const { context, paths } = frame;
    const held = source(frame);
    paths.perform(() => {
      let value = paths.resolve(held);
      if (isAddress) value = effectiveAddress(context, asNumeric(value, right.span));
      const writes = context.observer?.statement ? [] : undefined;
      assign(paths.resolve(inView(value, frame)), frame, writes);
      if (writes) context.observer?.statement?.(span, writes, undefined, frame);
    });
    return undefined;
  };
}

/** `writes` collects what an observer is to be told. */
type Assign<N> = (value: Value<N>, frame: Frame<N>, writes: Write<N>[] | undefined) => void;

export function prepareTarget<N>(target: Expression, prepare: Preparer<N>): Assign<N> {
  const { span } = target;
  if (target.kind === "list") {
    const parts = target.items.map((item) => prepareTarget(item, prepare));
    return (value, frame, writes) => {
      const { paths } = frame;
      const items = asItems(value, span);
      if (items.length !== parts.length)
        fail("wrong-kind", `${items.length} values cannot go into ${parts.length} places`, span);
      parts.forEach((assign, at) =>
        paths.perform(() => assign(paths.resolve(items[at] ?? value), frame, writes)),
      );
    };
  }
  const [declare, locate] = [prepareDeclaring(target, prepare), prepare.locate(target)];
  const isCall = target.kind === "call";
  return (value, frame, writes) => {
    declare?.(frame);
    const place = locate(frame);
    place.write(value);
    writes?.push({ target: place.label(), value: isCall ? value : place.held() });
  };
}

/** Rule declaration-by-slice. */
function prepareDeclaring<N>(target: Expression, prepare: Preparer<N>): Code<N, void> | undefined {
  if (!isDeclaringSlice(target)) return undefined;
  const { math } = prepare;
  const [baseIn, lastIn] = [prepare.locate(target.base), prepare.evaluate(target.last, "exact")];
  return (frame) => {
    const base = baseIn(frame);
    if (base.exists()) return;
    const last = frame.paths.known(asNumeric(lastIn(frame), target.last.span).value, target.span);
    if (last >= 0n)
      base.write(sized("bits", requireWidth(last + 1n, target.span), math.defined(math.zero)));
  };
}
