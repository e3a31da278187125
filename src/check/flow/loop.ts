import type { Expression, Loop } from "../../syntax/ast.js";
import { allExpressions, operandsOf, targetsOf } from "../../syntax/walk.js";
import { textOf } from "../../text/source.js";
import { calledFrom, footprintOf, reachOf, rootName } from "../code/footprint.js";
import { warning } from "../finding.js";
import { assume } from "./assume.js";
import { forgetState } from "./call.js";
import { condition } from "./infer.js";
import { add, constant, freshName, input, type Linear } from "./linear.js";
import { comparisonShape } from "./operators.js";
import { limit, merge, type Path } from "./path.js";
import {
  anyOf,
  commonType,
  exactly,
  INTEGER,
  sameType,
  shaped,
  UNKNOWN,
  type Shape,
} from "./shape.js";
import { steppingOf } from "./stepping.js";
import type { Walk } from "./walk.js";

/** How a loop begins a pass. Each gives the paths that enter the body, and those that do not. */
interface Passes {
  first(): Split;
  later(path: Path): Split;
}

type Split = readonly [enter: readonly Path[], skip: readonly Path[]];

/** The types of a loop's locals are given this many tries to settle. */
const MOST_TRIES = 3;

/** Follows the first pass exactly, then one pass that stands for all the others. */
export function executeLoop(loop: Loop, walk: Walk, paths: readonly Path[]): readonly Path[] {
  const started = loop.kind === "while" ? walk.walker.execute(loop.start, walk, paths).next : paths;
  if (started.length === 0) return [];
  const entry = merge(started);
  const passes = passesOf(loop, walk, entry);
  const run = (entering: readonly Path[]): { again: readonly Path[]; left: readonly Path[] } => {
    const exits = walk.walker.execute(loop.body, walk, entering);
    const ends = [...exits.next, ...exits.continue];
    const again = loop.kind === "while" ? walk.walker.execute(loop.step, walk, ends).next : ends;
    return { again, left: exits.leave };
  };
  const [entering, skipped] = passes.first();
  const earlier = new Set(walk.reads.keys());
  const first = run(entering);
  for (const [name, read] of walk.reads)
    if (!earlier.has(name) && !read.isSet && read.isUnset) read.isUnsetAtFirst = true;
  if (first.again.length === 0) return limit([...skipped, ...first.left]);
  let head = widen(loop, walk, entry, merge(first.again));
  for (let tries = 1; ; tries++) {
    const reported = walk.findings.length;
    const [inner, done] = passes.later(head);
    const { again, left } = run(inner);
    const after = widen(loop, walk, entry, merge([head, ...again]));
    const isSettled = [...head.locals].every(
      ([name, shape]) =>
        walk.forgotten.has(name) || sameType(shape, after.locals.get(name) ?? shape),
    );
    if (isSettled)
      return limit([
        ...skipped,
        ...first.left,
        ...left,
        ...(loop.kind === "while" ? done : [after]).map((path) => withLocalsOf(after, path)),
      ]);
    walk.findings.length = reported;
    if (tries === MOST_TRIES) return limit([...skipped, after]);
    head = after;
  }
}

/** Adds the locals that only later passes set. */
function withLocalsOf(source: Path, path: Path): Path {
  for (const [name, shape] of source.locals)
    if (!path.locals.has(name)) path.locals.set(name, shape);
  return path;
}

/** What is known before any pass but the first: as on entry, less all that the body assigns. */
function widen(loop: Loop, walk: Walk, entry: Path, later: Path): Path {
  const path = entry.fork();
  path.declared = later.declared;
  const block = loop.kind === "while" ? [...loop.body, ...loop.step] : loop.body;
  const { writes, calls } = footprintOf(block);
  const passed = calls.flatMap(({ args }) => args.flatMap((arg) => rootName(arg)?.name ?? []));
  const changed = new Set([
    ...writes.map(({ name }) => name.name),
    ...targetsOf(loop).flatMap((target) => rootName(target)?.name ?? []),
  ]);
  const counter = shaped(INTEGER, counterOf(loop, 0n, 1n, false));
  for (const [name, shape] of later.locals) {
    const old = entry.locals.get(name);
    if (old && !changed.has(name) && (old === shape || !passed.includes(name))) continue;
    path.locals.set(name, anyOf(commonType([shape]), [shape, counter]));
  }
  for (const name of later.versions.keys())
    if (later.versions.get(name) !== entry.versions.get(name)) path.overwrite(name);
  for (const routine of calledFrom(block, walk.scope, walk.spec))
    for (const name of reachOf(routine, walk.spec).writes) changed.add(name);
  for (const name of changed) {
    if (walk.fields?.has(name)) path.overwrite(name);
    else if (!later.locals.has(name)) forgetState(name, walk, path);
  }
  return path;
}

/** Whatever the body computes may depend on the counter, so they share its origin. */
function counterOf({ span }: Loop, low: bigint, high: bigint, isFree: boolean): Linear {
  const { terms } = input(`pass ${span.start}`, { low, high }, isFree);
  const key = freshName();
  return {
    constant: 0n,
    terms: terms.map(({ atom }) => ({ atom: { ...atom, key, isInput: false }, factor: 1n })),
  };
}

function passesOf(loop: Loop, walk: Walk, entry: Path): Passes {
  if (loop.kind === "while") {
    const split = (path: Path): Split => {
      const test = loop.condition ? condition(loop.condition, walk, path) : exactly(1);
      return [assume(path, test, true), assume(path, test, false)];
    };
    const first = (): Split => {
      const [enter, skip] = split(entry);
      if (enter.length > 0) for (const path of skip) path.isUnlikely = true;
      return [enter, skip];
    };
    const counted = countedByHand(loop, walk, entry);
    const later = (path: Path): Split => {
      const [enter, skip] = split(path);
      return [counted?.later(path)[0] ?? enter, skip];
    };
    return { first, later };
  }
  const exact = (bound: Expression): Linear => walk.walker.infer(bound, walk, entry, "exact").form;
  if (loop.kind === "counted") {
    const stride = entry.valueOf(loop.stride ? exact(loop.stride) : constant(1));
    const [from, to] = [exact(loop.first), exact(loop.last)];
    const [start, end] = [entry.valueOf(from), entry.valueOf(to)];
    if (
      start !== undefined &&
      end !== undefined &&
      !loop.stride &&
      (loop.isDown ? start < end : start > end)
    )
      reportEmpty(loop, walk);
    if (stride)
      return counting(loop, loop.counter, from, to, loop.isDown ? -stride : stride, walk, entry);
    return each(loop.counter, anyOf(INTEGER), entry);
  }
  const { items, target } = loop;
  if (items.kind === "call" && items.callee.name === "range" && !walk.spec.functions.has("range")) {
    const [first, second, third] = items.args.map(exact);
    if (first && !third && target.kind === "name")
      return counting(
        loop,
        target,
        second ? first : constant(0),
        add(second ?? first, constant(-1)),
        1n,
        walk,
        entry,
      );
  }
  return each(target, anyOf(UNKNOWN, [walk.walker.infer(items, walk, entry)]), entry);
}

function countedByHand(
  loop: Loop & { kind: "while" },
  walk: Walk,
  entry: Path,
): Passes | undefined {
  const stepping = steppingOf(loop);
  if (!stepping) return undefined;
  const { counter, bound, offset, stride } = stepping;
  const [from, to] = [entry.locals.get(counter.name), walk.walker.infer(bound, walk, entry)];
  // A counter with a width may wrap.
  const isPlain =
    from?.kind === "integer" && to.kind === "integer" && !entry.declared.has(counter.name);
  if (!isPlain || entry.valueOf(from.form) === undefined) return undefined;
  return counting(loop, counter, from.form, add(to.form, constant(offset)), stride, walk, entry);
}

function reportEmpty({ first, last, isDown, span }: Loop & { kind: "counted" }, walk: Walk): void {
  // Bounds that are computed may be empty on purpose, at this width or for these arguments.
  if (
    [first, last]
      .flatMap(allExpressions)
      .some((part) => part.kind === "name" && part.name !== "XLEN")
  )
    return;
  const between = { ...span, start: first.span.end, end: last.span.start };
  const word = isDown ? "to" : "downto";
  const upstream =
    walk.unit.style === "book" && !isDown ? ", though upstream's simulator counts down" : "";
  walk.findings.push(
    warning(
      "empty-loop",
      `from ${textOf(first.span)} to ${textOf(last.span)} the loop never runs${upstream}`,
      span,
      {
        fix: { title: `write ${word}`, edits: [{ span: between, text: ` ${word} ` }] },
      },
    ),
  );
}

function each(target: Expression, item: Shape, entry: Path): Passes {
  const enter = (path: Path): Path[] => {
    const inner = path.fork();
    for (const name of allExpressions(target))
      if (name.kind === "name") inner.locals.set(name.name, anyOf(item, [item]));
    return [inner];
  };
  const skip = Object.assign(entry.fork(), { isUnlikely: true });
  return { first: () => [enter(entry), [skip]], later: (path) => [enter(path), []] };
}

function counting(
  loop: Loop,
  counter: Expression & { kind: "name" },
  from: Linear,
  to: Linear,
  stride: bigint,
  walk: Walk,
  entry: Path,
): Passes {
  const [low, high] = stride > 0n ? [from, to] : [to, from];
  const sides = {
    left: shaped(INTEGER, low),
    right: shaped(INTEGER, high),
    walk,
    path: entry,
    span: loop.span,
  };
  const runs = comparisonShape("<=", sides);
  const withCounter = (path: Path, form: Linear): Path => {
    path.locals.set(counter.name, shaped(INTEGER, form));
    walk.observe?.(counter, shaped(INTEGER, form));
    return path;
  };
  const distance = add(high, low, -1n);
  const most = entry.range(distance).high / (stride > 0n ? stride : -stride);
  const isFixed = entry.valueOf(distance) !== undefined;
  return {
    first() {
      const skip = assume(entry, runs, false);
      if (!entry.isTight(distance)) for (const path of skip) path.isUnlikely = true;
      return [assume(entry, runs, true).map((path) => withCounter(path, from)), skip];
    },
    later(path) {
      if (most < 1n) return [[], []];
      const inner = path.fork();
      if (!isFixed) inner.guard(distance);
      const pass = counterOf(loop, 1n, most, isFixed && !mayStopOnCount(loop, counter.name));
      return [[withCounter(inner, add(from, pass, stride))], []];
    },
  };
}

/** Whether the body may leave because of the counter's own value, before its last. */
function mayStopOnCount({ body }: Loop, counter: string): boolean {
  const { statements, writes } = footprintOf(body);
  const assigned = new Set([counter, ...writes.map(({ name }) => name.name)]);
  const counts = (part: Expression): boolean =>
    part.kind === "name"
      ? assigned.has(part.name)
      : part.kind !== "index" && part.kind !== "slice" && operandsOf(part).some(counts);
  return (
    statements.some(({ kind }) => kind === "leave" || kind === "return" || kind === "stop") &&
    statements.some((statement) => statement.kind === "if" && counts(statement.condition))
  );
}
