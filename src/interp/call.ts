import { routineIn, routineOf, type Routine } from "../spec/functions.js";
import type { Call, Expression } from "../syntax/ast.js";
import { DiagnosticError, fail, throwIfAny } from "../text/diagnostic.js";
import { LIMITS } from "../text/limits.js";
import { textOf, type Span } from "../text/source.js";
import { suggest } from "../text/suggest.js";
import { runLast, runStatements, runTakeover, takeoverFor } from "./body.js";
import { Arguments } from "./builtins/builtin.js";
import { BUILTINS } from "./builtins/index.js";
import { Frame } from "./frame.js";
import { statePlace } from "./names.js";
import type { Argument, Invocation } from "./paths.js";
import { pickRegister } from "./pick-register.js";
import { ComputedPlace, Constant, Place } from "./place.js";
import { isFile, OperandPlace } from "./register-places.js";
import { arityOf, miscount, type Arity } from "./shapes.js";
import { asNumeric, list, type Held } from "./value.js";

/** Rule calls: the block's own functions, then the spec's, then built-ins, then `FILE(n)`. */
export function locateCall<N>(call: Call, frame: Frame<N>): Place<N> {
  const { callee, args, span } = call;
  const { name } = callee;
  const routine = routineNamed(name, frame);
  if (routine) return routinePlace(routine, call, frame);
  const builtin = BUILTINS.get(name);
  if (builtin) {
    requireCount(name, builtin.takes, args.length, span);
    const result = builtin.run(new Arguments(call, frame));
    return result instanceof Place ? result : new Constant(frame.paths, result, span);
  }
  const file = statePlace(frame.context, name, callee.span);
  if (isFile(file)) {
    requireCount(name, [1, 1], args.length, span);
    return pickRegister(file, args[0] ?? call, frame, span);
  }
  const hint = suggest(name, [...frame.context.spec.functions.keys(), ...BUILTINS.keys()]);
  return fail("unknown-name", `there is no function ${name}`, callee.span, hint);
}

/** Reading it calls the function, once. Assigning to it calls `set_NAME`. */
function routinePlace<N>(
  routine: Routine,
  { callee, args, span }: Call,
  frame: Frame<N>,
): Place<N> {
  const { name } = callee;
  let result: Held<N> | undefined;
  return new ComputedPlace(frame.paths, span, {
    label: () => textOf(span),
    held: () => (result ??= invoke(routine, argumentsFor(routine, args, frame), frame, span)),
    write(value) {
      const hint = `a function set_${name} would take the value`;
      const setter =
        routineNamed(`set_${name}`, frame) ??
        fail("not-assignable", `${name}(…) cannot be assigned`, span, hint);
      invoke(setter, [...argumentsFor(setter, args, frame), { value }], frame, span);
    },
  });
}

export function routineNamed<N>(
  name: string,
  { scope, context: { spec } }: Pick<Frame<N>, "scope" | "context">,
): Routine | undefined {
  const own = routineIn(scope, name);
  if (own) return own;
  const definition = spec.functions.get(name);
  if (spec.broken.size > 0 && !spec.instructions.has(name)) throwIfAny(spec.broken.get(name) ?? []);
  return definition && routineOf(definition);
}

function requireCount(name: string, arity: Arity, given: number, span: Span): void {
  const message = miscount(name, arity, given);
  if (message !== undefined) fail("wrong-arguments", message, span);
}

function argumentsFor<N>(
  { parameters }: Routine,
  args: readonly Expression[],
  frame: Frame<N>,
): Argument<N>[] {
  return args.map((arg, at): Argument<N> => {
    if (parameters[at]?.takes === "number") return { value: exactly(arg, frame) };
    if (arg.kind !== "name" && arg.kind !== "member" && arg.kind !== "index")
      return { value: frame.hold(arg) };
    const origin = frame.locate(arg);
    const value = origin.held();
    return origin instanceof OperandPlace || origin instanceof Constant
      ? { value }
      : { value, origin };
  });
}

function exactly<N>(expression: Expression, frame: Frame<N>): Held<N> {
  return frame.paths.gather(() => {
    const { value, marks } = asNumeric(frame.evaluate(expression, "exact"), expression.span);
    return frame.math.integer(value, marks);
  });
}

/** A frame that holds a routine's parameters. */
function frameFor<N>(
  { name, parameters, scope }: Routine,
  args: readonly Argument<N>[],
  caller: Frame<N>,
  span: Span,
): Frame<N> {
  requireCount(name, arityOf(parameters), args.length, span);
  const frame = new Frame(caller.context, scope, true);
  for (const [at, parameter] of parameters.entries()) {
    const argument = parameter.takes === "rest" ? undefined : args[at];
    const held = argument?.value ?? list<N>(args.slice(at).map(({ value }) => value));
    frame.locals.set(parameter.name, held);
    if (argument?.origin) (frame.origins ??= new Map()).set(parameter.name, argument.origin);
  }
  return frame;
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

export function runRoutine<N>({ routine, args, caller, span }: Invocation<N>): Held<N> {
  const frame = frameFor(routine, args, caller, span);
  const { context } = caller;
  const doubt = caller.doubts > 0 ? 1 : 0;
  caller.spend(span);
  if (context.budget.depth >= LIMITS.callDepth)
    fail("endless-loop", `calls nest more than ${LIMITS.callDepth} deep`, span);
  context.budget.depth++;
  context.doubt += doubt;
  try {
    return routine.takeovers.length > 0
      ? runLinked(routine, frame)
      : runLast(routine.statements, frame);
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

/** Runs a routine that a page may take over. */
function runLinked<N>({ takeovers, statements }: Routine, frame: Frame<N>): Held<N> {
  return frame.paths.gather(() => {
    const takeover = takeoverFor(takeovers, frame);
    return takeover ? runTakeover(takeover, frame).returned : runStatements(statements, frame);
  });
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
