// src/interp/execute.ts on terms.
import { isDeclaringSlice } from "../../interp/shapes.js";
import type { Assignment, Block, Expression, Loop, Statement, Switch } from "../../syntax/ast.js";
import { DiagnosticError } from "../../text/diagnostic.js";
import { LIMITS } from "../../text/limits.js";
import type { Span } from "../../text/source.js";
import type { Term } from "../ir/ir.js";
import { constant, ONE, ZERO } from "../ir/make.js";
import * as t from "../ir/terms.js";
import { declare } from "./declare.js";
import { condition, evaluate, numberIn } from "./evaluate.js";
import type { Frame, Jumps } from "./frame.js";
import { locate } from "./locate.js";
import { LocalPlace, placeNamed } from "./names.js";
import { compare, isNegative, requireWidth } from "./operators.js";
import { effectiveAddress } from "./state-places.js";
import {
  asItems,
  asNumeric,
  defined,
  integer,
  NOTHING,
  vector,
  type Numeric,
  type Value,
} from "./value.js";

export function execute(block: Block, frame: Frame, jumps: Jumps): void {
  for (const statement of block) executeStatement(statement, frame, jumps);
}

function executeStatement(statement: Statement, frame: Frame, jumps: Jumps): void {
  const [{ paths, stop }, at] = [frame.context, frame.at(statement.span)];
  switch (statement.kind) {
    case "assign":
      return executeAssignment(statement, frame);
    case "if": {
      const holds = branchOn(statement.condition, statement.span, frame);
      const known = paths.truthOf(holds);
      const run = (isTrue: boolean): void =>
        execute(isTrue ? statement.ifTrue : statement.ifFalse, frame, jumps);
      return known === undefined ? paths.each(() => run(paths.decide(holds))) : run(known);
    }
    case "switch":
      return paths.each(() => executeSwitch(statement, frame, jumps));
    case "while":
    case "counted":
    case "each":
      return paths.each((leave) => executeLoop(statement, frame, { ...jumps, leave }));
    case "declare":
      return paths.each(() => declare(statement, frame));
    case "perform":
      return void frame.hold(statement.call);
    case "return":
      return jumps.return(statement.value ? frame.hold(statement.value) : NOTHING);
    case "leave":
    case "continue":
      return jumps[statement.kind]?.() ?? at.fail("syntax");
    case "stop":
      if (!frame.isFunction) return jumps.return(NOTHING);
      return stop?.(NOTHING) ?? at.giveUp("there is no block to stop");
    case "hole":
      return at.fail("hole");
    case "invalid":
      throw new DiagnosticError([statement.diagnostic]);
    case "function":
    case "union":
    case "nothing":
      return undefined;
  }
}

function branchOn(expression: Expression, span: Span, frame: Frame): Term {
  const test = condition(expression, frame);
  frame.at(span).requireDefined(test);
  frame.context.paths.record({ kind: "branch", span, condition: test.value });
  return test.value;
}

function executeAssignment(assignment: Assignment, frame: Frame): void {
  const { target, combine, isAddress, value: right, span } = assignment;
  const held = frame.hold(
    combine ? { kind: "binary", operator: combine, left: target, right, span } : right,
  );
  frame.context.paths.each(() => {
    const value = frame.resolve(held);
    const address = isAddress && asNumeric(value, frame.at(right.span));
    assign(target, address ? effectiveAddress(frame.context, address) : value, frame);
  });
}

function assign(target: Expression, value: Value, frame: Frame): void {
  const at = frame.at(target.span);
  if (target.kind === "list") {
    const items = asItems(value, at);
    if (items.length !== target.items.length) at.fail("wrong-kind");
    for (const [index, item] of target.items.entries())
      at.paths.each(() => assign(item, frame.resolve(items[index] ?? value), frame));
    return;
  }
  if (isDeclaringSlice(target)) {
    const base = placeNamed(target.base, frame);
    const last = base.exists() ? -1n : at.known(numberIn(target.last, frame, "exact").value);
    if (last >= 0n) base.write(vector(requireWidth(last + 1n, at), defined(ZERO)));
  }
  locate(target, frame).write(value);
}

function executeSwitch({ subject, cases, span }: Switch, frame: Frame, jumps: Jumps): void {
  const { paths } = frame.context;
  const value = evaluate(subject, frame);
  const matches = (label: Expression, caseSpan: Span): boolean => {
    const same = compare("=", value, evaluate(label, frame), frame.at(label.span));
    frame.at(span).requireDefined(same);
    paths.record({ kind: "branch", span: caseSpan, condition: same.value });
    return paths.decide(same.value);
  };
  const taken =
    cases.find((each) => each.values?.some((label) => matches(label, each.span))) ??
    cases.find(({ values }) => !values);
  if (taken) execute(taken.body, frame, jumps);
}

/** Whether pass `n` of a loop happens, and how it begins if so. */
type Pass = (pass: number) => { readonly holds: Term; readonly begin?: () => void };

function executeLoop(loop: Loop, frame: Frame, jumps: Jumps): void {
  const { paths, passes } = frame.context;
  const passOf = passesOf(loop, frame, jumps);
  for (let pass = 0, open = 0; ; pass++) {
    const { depth } = paths;
    const { holds, begin } = passOf(pass);
    const known = paths.truthOf(holds);
    if (known === false) return;
    if (!known) paths.each(() => (paths.decide(holds) ? undefined : jumps.leave?.()));
    if (open >= passes) frame.at(loop.span).giveUp(`this loop is unrolled ${passes} times at most`);
    if (begin) paths.each(begin);
    paths.each((next) => execute(loop.body, frame, { ...jumps, continue: next }));
    if (paths.depth > depth) open++;
  }
}

function passesOf(loop: Loop, frame: Frame, jumps: Jumps): Pass {
  const at = frame.at(loop.span);
  if (loop.kind === "while") {
    return (pass) => {
      execute(pass === 0 ? loop.start : loop.step, frame, jumps);
      return { holds: loop.condition ? branchOn(loop.condition, loop.span, frame) : ONE };
    };
  }
  if (loop.kind === "each") return passesOver(loop, frame);
  // Rule counted-loop.
  const [first, last] = [numberIn(loop.first, frame, "exact"), numberIn(loop.last, frame, "exact")];
  const given = loop.stride ? numberIn(loop.stride, frame, "exact").value : ONE;
  const stride = loop.isDown ? t.negative(given) : given;
  for (const end of [first, last]) at.requireDefined(end);
  return (pass) => {
    const value = t.add(first.value, t.multiply(stride, constant(pass)));
    const isPast = t.select(
      isNegative(stride),
      t.less(value, last.value),
      t.less(last.value, value),
    );
    return { holds: t.not(isPast), begin: () => setCounter(loop.counter, integer(value), frame) };
  };
}

function passesOver({ target, items, span }: Extract<Loop, { kind: "each" }>, frame: Frame): Pass {
  const [only, extra] = items.kind === "call" && items.callee.name === "range" ? items.args : [];
  // `range(n)` needs no list, so one loop serves for every `n`.
  if (only && !extra && !frame.routine("range")) {
    const end: Numeric = numberIn(only, frame, "exact");
    frame.at(span).requireDefined(end);
    frame.at(items.span).require(t.not(t.less(constant(LIMITS.listLength), end.value)), "limit");
    return (pass) => ({
      holds: t.less(constant(pass), end.value),
      begin: () => setCounter(target, integer(pass), frame),
    });
  }
  const all = asItems(evaluate(items, frame), frame.at(items.span));
  return (pass) => {
    const item = all[pass];
    if (!item) return { holds: ZERO };
    return { holds: ONE, begin: () => setCounter(target, frame.resolve(item), frame) };
  };
}

function setCounter(target: Expression, value: Value, frame: Frame): void {
  for (const name of target.kind === "list" ? target.items : [target])
    if (name.kind === "name") new LocalPlace(frame, name.name, frame.at(name.span)).write(value);
  if (target.kind === "list") assign(target, value, frame);
}
