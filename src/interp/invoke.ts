// Running a function that is written in pseudocode.
import type { Routine } from "../spec/functions.js";
import { DiagnosticError, fail } from "../text/diagnostic.js";
import { LIMITS } from "../text/limits.js";
import { memoise } from "../text/memoise.js";
import type { Span } from "../text/source.js";
import { runStatements, runTakeover, takeoverFor } from "./body.js";
import { interned } from "./code.js";
import {
  Frame,
  type Context,
  type Code,
  type Preparer,
  type Argument,
  type Invocation,
} from "./frame.js";
import { returnedBy } from "./paths.js";
import { arityOf, miscount, type Arity } from "./shapes.js";
import { list, type Held } from "./value.js";

export function requireCount(name: string, arity: Arity, given: number, span: Span): void {
  const message = miscount(name, arity, given);
  if (message !== undefined) fail("wrong-arguments", message, span);
}

/** What a call with no arguments gave, having made no contact with anything that can change. */
interface Settled<N> extends Pick<Context<N>, "operands" | "fields"> {
  readonly result: Held<N>;
  readonly work: number;
}

/** A routine that is ready for one kind of run. */
interface Callee<N> {
  readonly names: readonly string[];
  readonly arity: Arity;
  readonly body: Code<N, Held<N>>;
  settled: Settled<N> | undefined;
}

const calleesOf = memoise((_preparer: object) => new WeakMap<Routine, unknown>());

function calleeFor<N>(routine: Routine, prepare: Preparer<N>): Callee<N> {
  const callees = calleesOf(prepare);
  const callee = (callees.get(routine) as Callee<N> | undefined) ?? {
    names: routine.parameters.map(({ name }) => interned(name)),
    arity: arityOf(routine.parameters),
    body: prepareBody(routine, prepare),
    settled: undefined,
  };
  callees.set(routine, callee);
  return callee;
}

function prepareBody<N>(routine: Routine, prepare: Preparer<N>): Code<N, Held<N>> {
  if (routine.takeovers.length > 0) return (frame) => runLinked(routine, frame);
  const run = prepare.execute(routine.statements);
  if (prepare.isSingle) return (frame) => returnedBy(run(frame));
  return (frame) =>
    frame.paths.body(
      () => run(frame),
      undefined,
      () => frame.close(),
    );
}

/** Runs a routine that a page may take over. */
function runLinked<N>({ takeovers, statements }: Routine, frame: Frame<N>): Held<N> {
  frame.context.budget.contacts++;
  return frame.paths.gather(() => {
    const takeover = takeoverFor(takeovers, frame);
    return takeover ? runTakeover(takeover, frame).returned : runStatements(statements, frame);
  });
}

export function prepareInvocation<N>(
  routine: Routine,
  given: readonly Code<N, Argument<N>>[],
  span: Span,
  prepare: Preparer<N>,
): Code<N, Held<N>> {
  const callee = calleeFor(routine, prepare);
  const call: Code<N, Held<N>> = (caller) => {
    const invocation = { routine, args: given.map((argument) => argument(caller)), caller, span };
    return caller.paths.cuts?.call(invocation) ?? enter(callee, invocation);
  };
  return given.length === 0 && prepare.isSingle && !prepare.isWatched
    ? settling(callee, call)
    : call;
}

/** A loop over elements asks the same questions of its instruction at every pass. Each is answered once. */
function settling<N>(callee: Callee<N>, call: Code<N, Held<N>>): Code<N, Held<N>> {
  return (caller) => {
    const { operands, fields, budget, observer, doubt } = caller.context;
    if (observer?.statement || observer?.choice || observer?.part || doubt + caller.doubts > 0)
      return call(caller);
    const { settled } = callee;
    const { work, contacts } = budget;
    if (
      settled?.operands === operands &&
      settled.fields === fields &&
      work + settled.work <= LIMITS.work
    ) {
      budget.work += settled.work;
      return settled.result;
    }
    const result = call(caller);
    if (budget.contacts === contacts)
      callee.settled = { operands, fields, result, work: budget.work - work };
    return result;
  };
}

export function invoke<N>(
  routine: Routine,
  args: readonly Argument<N>[],
  caller: Frame<N>,
  span: Span,
): Held<N> {
  const invocation = { routine, args, caller, span };
  return caller.paths.cuts?.call(invocation) ?? runRoutine(invocation);
}

export function runRoutine<N>(invocation: Invocation<N>): Held<N> {
  return enter(calleeFor(invocation.routine, invocation.caller.preparer), invocation);
}

function enter<N>(callee: Callee<N>, invocation: Invocation<N>): Held<N> {
  const { routine, caller, span } = invocation;
  const frame = frameFor(callee, invocation);
  const { context } = caller;
  const doubt = caller.doubts > 0 ? 1 : 0;
  caller.spend(span);
  if (context.budget.depth >= LIMITS.callDepth)
    fail("endless-loop", `calls nest more than ${LIMITS.callDepth} deep`, span);
  context.budget.depth++;
  context.doubt += doubt;
  try {
    return callee.body(frame);
  } catch (thrown) {
    throw thrown instanceof DiagnosticError
      ? within(thrown, `in ${routine.name}, called at`, span)
      : thrown;
  } finally {
    context.budget.depth--;
    context.doubt -= doubt;
    frame.close();
  }
}

/** A frame that holds a routine's parameters. */
function frameFor<N>({ names, arity }: Callee<N>, invocation: Invocation<N>): Frame<N> {
  const { routine, args, caller, span } = invocation;
  if (args.length !== names.length) requireCount(routine.name, arity, args.length, span);
  const frame = new Frame(caller.context, routine.scope, true);
  frame.invocation = invocation;
  for (let at = 0; at < names.length; at++) {
    const argument = routine.parameters[at]?.takes === "rest" ? undefined : args[at];
    frame.locals.set(names[at] ?? "", argument?.value ?? listOf(args.slice(at)));
  }
  return frame;
}

function listOf<N>(args: readonly Argument<N>[]): Held<N> {
  return list<N>(args.map(({ value }) => value));
}

/** The same faults, with one more place that led to them. A long chain keeps its two ends. */
export function within(
  { diagnostics }: DiagnosticError,
  message: string,
  span: Span,
): DiagnosticError {
  return new DiagnosticError(
    diagnostics.map((diagnostic) => ({
      ...diagnostic,
      related: [...(diagnostic.related ?? []).slice(0, 4), { span, message }],
    })),
  );
}
