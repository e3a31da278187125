import type { Expression, Loop } from "../syntax/ast.js";
import { error } from "../text/diagnostic.js";
import { LIMITS } from "../text/limits.js";
import type { Span } from "../text/source.js";
import { assign } from "./assign.js";
import { routineNamed } from "./call.js";
import { condition, evaluate, numberIn } from "./evaluate.js";
import type { Frame } from "./frame.js";
import { LocalPlace } from "./names.js";
import type { Ending, Pass } from "./paths.js";
import { TOO_LONG } from "./part-places.js";
import { doubtPasses } from "./undefined.js";
import { asItems, NOTHING, type Held } from "./value.js";

type LoopOf<Kind> = Extract<Loop, { kind: Kind }>;

export function executeLoop<N>(loop: Loop, frame: Frame<N>): Ending<N> {
  const start = (): Pass<N> => {
    if (loop.kind === "while") return passesWhile(loop, frame);
    return loop.kind === "each" ? passesOver(loop, frame) : passesCounted(loop, frame);
  };
  return frame.paths.loop(loop.span, start, () => {
    frame.spend(loop.span);
    const { doubts } = frame;
    const ending = frame.execute(loop.body);
    if (frame.doubts > doubts) doubtPasses(frame);
    return ending;
  });
}

function passesWhile<N>(loop: LoopOf<"while">, frame: Frame<N>): Pass<N> {
  const { paths, math } = frame;
  const { span } = loop;
  return (pass) => {
    frame.execute(pass === 0 ? loop.start : loop.step);
    if (!loop.condition) return { holds: math.one };
    const { value, marks } = condition(loop.condition, frame);
    const doubt = paths.doubt(marks, span);
    paths.record?.({ kind: "branch", span, condition: value });
    frame.context.observer?.statement?.(span, [], paths.decide(value), frame);
    if (doubt) doubtPasses(frame);
    if (doubt && !paths.decide(value)) doubt.skip(loop.body, frame);
    return { holds: value };
  };
}

/** Rule counted-loop: both ends are included, and it is empty if it starts past its end. */
function passesCounted<N>(loop: LoopOf<"counted">, frame: Frame<N>): Pass<N> {
  const { paths, math } = frame;
  const { counter, span } = loop;
  const [first, last] = [numberIn(loop.first, frame, "exact"), numberIn(loop.last, frame, "exact")];
  const given = loop.stride ? numberIn(loop.stride, frame, "exact").value : math.one;
  const stride = loop.isDown ? math.subtract(math.zero, given) : given;
  if (paths.doubt(first.marks, span) ?? paths.doubt(last.marks, span)) doubtPasses(frame);
  const isDown = math.less(stride, math.zero);
  return (pass) => {
    const value = math.add(first.value, math.multiply(stride, math.of(pass)));
    const isPast = math.select(isDown, math.less(value, last.value), math.less(last.value, value));
    const begin = (): void => setCounter(counter, math.integer(value), frame, span);
    return { holds: math.not(isPast), begin };
  };
}

function passesOver<N>({ target, items, span }: LoopOf<"each">, frame: Frame<N>): Pass<N> {
  const { paths, math } = frame;
  const passes = (length: N, itemAt: (pass: number) => Held<N>): Pass<N> => {
    return (pass) => ({
      holds: math.less(math.of(pass), length),
      begin: () => setCounter(target, itemAt(pass), frame, span),
    });
  };
  const [only, extra] = items.kind === "call" && items.callee.name === "range" ? items.args : [];
  if (!only || extra || routineNamed("range", frame)) {
    const all = asItems(evaluate(items, frame), items.span);
    return passes(math.of(all.length), (pass) => all[pass] ?? NOTHING);
  }
  // `range(n)` needs no list, so one loop serves for every `n`.
  const end = numberIn(only, frame, "exact");
  if (paths.doubt(end.marks, span)) doubtPasses(frame);
  const isShort = math.not(math.less(math.of(LIMITS.listLength), end.value));
  paths.require(isShort, () => error("limit", TOO_LONG, items.span));
  return passes(end.value, (pass) => math.integer(pass));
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
