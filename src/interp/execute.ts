import type { Assignment, Block, Expression, Loop, Statement, Switch } from "../syntax/ast.js";
import { DiagnosticError, fail } from "../text/diagnostic.js";
import type { Span } from "../text/source.js";
import { Stop } from "./body.js";
import { declare } from "./declare.js";
import { branchInDoubt, markSkipped } from "./doubt.js";
import { condition, evaluate, numberIn } from "./evaluate.js";
import type { Frame, Jump, Write } from "./frame.js";
import { locate } from "./locate.js";
import { LocalPlace, placeNamed } from "./names.js";
import { compare, requireWidth } from "./operators.js";
import { isDeclaringSlice } from "./shapes.js";
import { effectiveAddress } from "./state-places.js";
import { asItems, asNumeric, integer, marked, numeric, type Value } from "./value.js";

export function execute(block: Block, frame: Frame): Jump | undefined {
  let next = 0;
  for (const statement of block) {
    next++;
    const jump = executeStatement(statement, frame);
    if (!jump) continue;
    if (jump.isDoubtful) markSkipped(block.slice(next), frame);
    return jump;
  }
  return undefined;
}

function executeStatement(statement: Statement, frame: Frame): Jump | undefined {
  const { span } = statement;
  const { observer } = frame.context;
  switch (statement.kind) {
    case "assign":
      executeAssignment(statement, frame);
      return undefined;
    case "if": {
      const { value, marks } = condition(statement.condition, frame);
      observer?.statement?.(span, [], value !== 0n, frame);
      const taken = value ? statement.ifTrue : statement.ifFalse;
      return marks
        ? branchInDoubt(taken, [value ? statement.ifFalse : statement.ifTrue], frame)
        : execute(taken, frame);
    }
    case "switch":
      return executeSwitch(statement, frame);
    case "while":
    case "counted":
    case "each":
      return executeLoop(statement, frame);
    case "declare":
      declare(statement, frame);
      return undefined;
    case "perform":
      observer?.statement?.(span, [], undefined, frame);
      evaluate(statement.call, frame);
      return undefined;
    case "return": {
      const value = statement.value && inView(evaluate(statement.value, frame), frame);
      observer?.statement?.(span, value ? [{ target: "return", value }] : [], undefined, frame);
      return { kind: "return", span, value };
    }
    case "leave":
    case "continue":
      observer?.statement?.(span, [], undefined, frame);
      return { kind: statement.kind, span };
    case "stop":
      observer?.statement?.(span, [], undefined, frame);
      if (frame.isFunction) throw new Stop();
      return { kind: "return", span };
    case "hole":
      return fail("hole", "the text leaves something out here", span);
    case "invalid":
      throw new DiagnosticError([statement.diagnostic]);
    case "function":
    case "union":
    case "nothing":
      return undefined;
  }
}

/** Rule undefined-condition: what is written only because of an undefined bit is undefined. */
function inView(value: Value, frame: Frame): Value {
  return frame.context.doubt > 0 || frame.isInDoubt ? marked(value) : value;
}

function executeAssignment(
  { target, combine, isAddress, value: right, span }: Assignment,
  frame: Frame,
): void {
  const { context } = frame;
  let value = evaluate(
    combine ? { kind: "binary", operator: combine, left: target, right, span } : right,
    frame,
  );
  if (isAddress) value = effectiveAddress(context, asNumeric(value, right.span));
  const writes = context.observer?.statement ? [] : undefined;
  assign(target, inView(value, frame), frame, writes);
  if (writes) context.observer?.statement?.(span, writes, undefined, frame);
}

function assign(target: Expression, value: Value, frame: Frame, writes: Write[] | undefined): void {
  if (target.kind === "list") {
    const items = asItems(value, target.span);
    if (items.length !== target.items.length)
      fail(
        "wrong-kind",
        `${items.length} values cannot go into ${target.items.length} places`,
        target.span,
      );
    for (const [at, item] of target.items.entries())
      assign(item, items[at] ?? value, frame, writes);
    return;
  }
  if (isDeclaringSlice(target)) {
    const base = placeNamed(target.base, frame);
    const last = base.exists() ? -1n : numberIn(target.last, frame, "exact").value;
    if (last >= 0n) base.write(numeric("bits", requireWidth(last + 1n, target.span), 0n, 0n));
  }
  const place = locate(target, frame);
  place.write(value);
  writes?.push({ target: place.label(), value: target.kind === "call" ? value : place.read() });
}

function executeSwitch({ subject, cases, span }: Switch, frame: Frame): Jump | undefined {
  const value = evaluate(subject, frame);
  let isDoubtful = false;
  const matches = (label: Expression): boolean => {
    const same = compare("=", value, evaluate(label, frame), label.span);
    isDoubtful ||= same.marks !== 0n;
    return same.value !== 0n;
  };
  const taken =
    cases.find(({ values }) => values?.some(matches)) ?? cases.find(({ values }) => !values);
  frame.context.observer?.statement?.(taken?.span ?? span, [], undefined, frame);
  if (!isDoubtful) return taken && execute(taken.body, frame);
  return branchInDoubt(
    taken?.body ?? [],
    cases.filter((other) => other !== taken).map(({ body }) => body),
    frame,
  );
}

function executeLoop(loop: Loop, frame: Frame): Jump | undefined {
  const beginPass = passesOf(loop, frame);
  for (let pass = 0; beginPass(pass); pass++) {
    frame.spend(loop.span);
    const jump = execute(loop.body, frame);
    if (jump?.kind === "leave") break;
    if (jump?.kind === "return") return jump;
  }
  return undefined;
}

/** A function that sets up pass `n` of a loop, and says whether there is one. */
function passesOf(loop: Loop, frame: Frame): (pass: number) => boolean {
  const { span } = loop;
  if (loop.kind === "while") {
    return (pass) => {
      execute(pass === 0 ? loop.start : loop.step, frame);
      if (!loop.condition) return true;
      const { value, marks } = condition(loop.condition, frame);
      frame.context.observer?.statement?.(span, [], value !== 0n, frame);
      if (marks) frame.isInDoubt = true;
      if (marks && !value) markSkipped(loop.body, frame);
      return value !== 0n;
    };
  }
  if (loop.kind === "each") {
    const items = asItems(evaluate(loop.items, frame), loop.items.span);
    return (pass) => setCounter(loop.target, items[pass], frame, span);
  }
  // Rule counted-loop: both ends are included, and it is empty if it starts past its end.
  const [first, last] = [numberIn(loop.first, frame, "exact"), numberIn(loop.last, frame, "exact")];
  const stride =
    (loop.stride ? numberIn(loop.stride, frame, "exact").value : 1n) * (loop.isDown ? -1n : 1n);
  if (first.marks || last.marks) frame.isInDoubt = true;
  return (pass) => {
    const value = first.value + BigInt(pass) * stride;
    const isInside = stride < 0n ? value >= last.value : value <= last.value;
    return setCounter(loop.counter, isInside ? integer(value) : undefined, frame, span);
  };
}

/** A loop's variables are locals, even if state has their names. */
function setCounter(
  target: Expression,
  value: Value | undefined,
  frame: Frame,
  span: Span,
): boolean {
  if (!value) return false;
  const names = target.kind === "list" ? target.items : [target];
  for (const name of names)
    if (name.kind === "name") new LocalPlace(frame, name.name, name.span).write(value);
  const writes = frame.context.observer?.statement ? [] : undefined;
  if (writes || target.kind === "list") assign(target, value, frame, writes);
  if (writes) frame.context.observer?.statement?.(span, writes, undefined, frame);
  return true;
}
