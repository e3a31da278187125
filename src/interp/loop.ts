import type { Expression, Loop } from "../syntax/ast.js";
import type { Span } from "../text/source.js";
import { assign } from "./assign.js";
import { requireShort } from "./builtins/lists.js";
import { routineNamed } from "./call.js";
import { condition, evaluate, numberIn } from "./evaluate.js";
import type { Frame } from "./frame.js";
import { itemOf, lengthOf } from "./items.js";
import { LocalPlace } from "./names.js";
import type { Ending, Passes } from "./paths.js";
import { doubtPasses } from "./undefined.js";
import { asList, type Held } from "./value.js";

type LoopOf<Kind> = Extract<Loop, { kind: Kind }>;

export function executeLoop<N>(loop: Loop, frame: Frame<N>): Ending<N> {
  return frame.paths.loop({
    statement: loop,
    frame,
    start() {
      if (loop.kind === "while") return passesWhile(loop, frame);
      return loop.kind === "each" ? passesOver(loop, frame) : passesCounted(loop, frame);
    },
    body() {
      frame.spend(loop.span);
      const { doubts } = frame;
      const ending = frame.execute(loop.body);
      if (frame.doubts > doubts) doubtPasses(frame);
      return ending;
    },
  });
}

function passesWhile<N>(loop: LoopOf<"while">, frame: Frame<N>): Passes<N> {
  const { paths, math } = frame;
  const { span } = loop;
  frame.execute(loop.start);
  return {
    test() {
      if (!loop.condition) return { holds: math.one };
      const { value, marks } = condition(loop.condition, frame);
      const doubt = paths.doubt(marks, span);
      paths.record?.({ kind: "branch", span, condition: value });
      frame.context.observer?.statement?.(span, [], paths.decide(value), frame);
      if (doubt) doubtPasses(frame);
      if (doubt && !paths.decide(value)) doubt.skip(loop.body, frame);
      return { holds: value };
    },
    step: () => void frame.execute(loop.step),
  };
}

/** Rule counted-loop: both ends are included, and it is empty if it starts past its end. */
function passesCounted<N>(loop: LoopOf<"counted">, frame: Frame<N>): Passes<N> {
  const { paths, math } = frame;
  const { counter, span } = loop;
  const [first, last] = [numberIn(loop.first, frame, "exact"), numberIn(loop.last, frame, "exact")];
  const given = loop.stride ? numberIn(loop.stride, frame, "exact").value : math.one;
  const stride = loop.isDown ? math.subtract(math.zero, given) : given;
  if (paths.doubt(first.marks, span) ?? paths.doubt(last.marks, span)) doubtPasses(frame);
  const isDown = math.less(stride, math.zero);
  const { low, high } = math.rangeOf(stride);
  const distance = math.absolute(math.subtract(last.value, first.value));
  return {
    test(pass) {
      const value = math.add(first.value, math.multiply(stride, pass));
      const isPast = math.select(
        isDown,
        math.less(value, last.value),
        math.less(last.value, value),
      );
      const begin = (): void => setCounter(counter, math.integer(value), frame, span);
      return { holds: math.not(isPast), begin };
    },
    first: stride === math.one ? first.value : undefined,
    most: low > 0n || high < 0n ? math.rangeOf(distance).high + 1n : undefined,
  };
}

function passesOver<N>({ target, items, span }: LoopOf<"each">, frame: Frame<N>): Passes<N> {
  const { paths, math } = frame;
  const passes = (first: N, end: N, itemAt: (index: N) => Held<N>): Passes<N> => ({
    test(pass) {
      const index = math.add(first, pass);
      return {
        holds: math.less(index, end),
        begin: () => setCounter(target, itemAt(index), frame, span),
      };
    },
    first,
    most: math.rangeOf(math.subtract(end, first)).high,
  });
  const bounds = items.kind === "call" && items.callee.name === "range" ? items.args : [];
  if (bounds.length < 1 || bounds.length > 2 || routineNamed("range", frame)) {
    const all = asList(evaluate(items, frame), items.span);
    return passes(math.zero, lengthOf(math, all), (index) => itemOf(paths, all, index));
  }
  // Such a range needs no list, so one loop serves for all its bounds.
  const numbers = bounds.map((bound) => numberIn(bound, frame, "exact"));
  if (numbers.some(({ marks }) => paths.doubt(marks, span))) doubtPasses(frame);
  const [end = math.zero, first = math.zero] = numbers.map(({ value }) => value).toReversed();
  requireShort(paths, math.subtract(end, first), items.span);
  return passes(first, end, math.integer);
}

/** A loop's variables are locals, even if state has their names. */
function setCounter<N>(target: Expression, held: Held<N>, frame: Frame<N>, span: Span): void {
  const value = frame.paths.resolve(held);
  for (const name of target.kind === "list" ? target.items : [target])
    if (name.kind === "name") new LocalPlace(frame, name.name, name.span).write(value);
  const writes = frame.context.observer?.statement ? [] : undefined;
  if (writes || target.kind === "list") assign(target, value, frame, writes);
  if (writes) frame.context.observer?.statement?.(span, writes, undefined, frame);
}
