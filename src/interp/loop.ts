import type { Expression, Loop } from "../syntax/ast.js";
import type { Span } from "../text/source.js";
import { prepareTarget } from "./assign.js";
import { requireShort } from "./builtins/lists.js";
import { routineNamed } from "./call.js";
import { interned } from "./code.js";
import { prepareCondition } from "./condition.js";
import type { Frame, Code, Preparer } from "./frame.js";
import { itemOf, lengthOf } from "./items.js";
import { LocalPlace } from "./names.js";
import type { Ending, Passes } from "./paths.js";
import { doubtPasses } from "./undefined.js";
import { asList, asNumeric, type Held, type Numeric } from "./value.js";

type LoopOf<Kind> = Extract<Loop, { kind: Kind }>;

export function prepareLoop<N>(loop: Loop, prepare: Preparer<N>): Code<N, Ending<N>> {
  const passesIn =
    loop.kind === "while"
      ? passesWhile(loop, prepare)
      : loop.kind === "each"
        ? passesOver(loop, prepare)
        : passesCounted(loop, prepare);
  const body = prepare.execute(loop.body);
  return (frame) =>
    frame.paths.loop({
      statement: loop,
      frame,
      start: () => passesIn(frame),
      body() {
        frame.spend(loop.span);
        const { doubts } = frame;
        const ending = body(frame);
        if (frame.doubts > doubts) doubtPasses(frame);
        return ending;
      },
    });
}

function exactly<N>(expression: Expression, prepare: Preparer<N>): Code<N, Numeric<N>> {
  const read = prepare.evaluate(expression, "exact");
  return (frame) => asNumeric(read(frame), expression.span);
}

function passesWhile<N>(loop: LoopOf<"while">, prepare: Preparer<N>): Code<N, Passes<N>> {
  const { span } = loop;
  const [start, step] = [prepare.execute(loop.start), prepare.execute(loop.step)];
  const condition = loop.condition && prepareCondition(loop.condition, prepare);
  return (frame) => {
    const { paths, math } = frame;
    start(frame);
    return {
      test() {
        if (!condition) return { holds: math.one };
        const { value, marks } = condition(frame);
        const doubt = paths.doubt(marks, span, value);
        paths.record?.({ kind: "branch", span, condition: value });
        // Its paths are merged again, or a watched loop would never seem to have an open end.
        const { observer } = frame.context;
        if (observer?.statement)
          paths.perform(() => observer.statement?.(span, [], paths.decide(value), frame));
        if (doubt) doubtPasses(frame);
        if (doubt && !paths.decide(value)) doubt.skip(loop.body, frame);
        return { holds: value };
      },
      step: () => void step(frame),
    };
  };
}

/** Rule counted-loop: both ends are included, and it is empty if it starts past its end. */
function passesCounted<N>(loop: LoopOf<"counted">, prepare: Preparer<N>): Code<N, Passes<N>> {
  const { span } = loop;
  const [firstIn, lastIn] = [exactly(loop.first, prepare), exactly(loop.last, prepare)];
  const strideIn = loop.stride && exactly(loop.stride, prepare);
  const setCounter = prepareCounter(loop.counter, span, prepare);
  return (frame) => {
    const { paths, math } = frame;
    const first = firstIn(frame);
    const last = lastIn(frame);
    const given = strideIn ? strideIn(frame).value : math.one;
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
        return { holds: math.not(isPast), begin: () => setCounter(math.integer(value), frame) };
      },
      first: stride === math.one ? first.value : undefined,
      most: low > 0n || high < 0n ? math.rangeOf(distance).high + 1n : undefined,
    };
  };
}

function passesOver<N>(
  { target, items, span }: LoopOf<"each">,
  prepare: Preparer<N>,
): Code<N, Passes<N>> {
  const { math } = prepare;
  const setCounter = prepareCounter(target, span, prepare);
  const passes = (first: N, end: N, itemAt: (index: N) => Held<N>, frame: Frame<N>): Passes<N> => ({
    test(pass) {
      const index = math.add(first, pass);
      return { holds: math.less(index, end), begin: () => setCounter(itemAt(index), frame) };
    },
    first,
    most: math.rangeOf(math.subtract(end, first)).high,
  });
  const listIn = prepare.evaluate(items);
  const bounds = items.kind === "call" && items.callee.name === "range" ? items.args : [];
  const [endIn, firstIn, extra] = bounds.map((bound) => exactly(bound, prepare)).toReversed();
  return (frame) => {
    const { paths } = frame;
    if (!endIn || extra || routineNamed("range", frame)) {
      const all = asList(listIn(frame), items.span);
      const itemAt = (index: N): Held<N> => itemOf(paths, all, index);
      const optional = all.open?.entries?.map(({ when, item }) => ({
        happens: when,
        begin: () => setCounter(item, frame),
      }));
      const inTurn = passes(math.zero, lengthOf(math, all), itemAt, frame);
      return optional ? { ...inTurn, optional } : inTurn;
    }
    // Such a range needs no list, so one loop serves for all its bounds.
    const first = firstIn?.(frame) ?? math.defined(math.zero);
    const end = endIn(frame);
    if (paths.doubt(first.marks, span) ?? paths.doubt(end.marks, span)) doubtPasses(frame);
    requireShort(paths, math.subtract(end.value, first.value), items.span);
    return passes(first.value, end.value, math.integer, frame);
  };
}

/** A loop's variables are locals, even if state has their names. */
function prepareCounter<N>(
  target: Expression,
  span: Span,
  prepare: Preparer<N>,
): (held: Held<N>, frame: Frame<N>) => void {
  const isList = target.kind === "list";
  const names = (isList ? target.items : [target])
    .filter((item) => item.kind === "name")
    .map((item) => ({ name: interned(item.name), span: item.span }));
  const assign = prepareTarget(target, prepare);
  return (held, frame) => {
    const value = frame.paths.resolve(held);
    for (const each of names) new LocalPlace(frame, each.name, each.span).write(value);
    const writes = frame.context.observer?.statement ? [] : undefined;
    if (writes || isList) assign(value, frame, writes);
    if (writes) frame.context.observer?.statement?.(span, writes, undefined, frame);
  };
}
