import { routineIn, routineOf, type Routine } from "../spec/functions.js";
import type { Call, Expression } from "../syntax/ast.js";
import { DiagnosticError, fail, throwIfAny } from "../text/diagnostic.js";
import { LIMITS } from "../text/limits.js";
import { textOf, type Span } from "../text/source.js";
import { suggest } from "../text/suggest.js";
import { runStatements, runTakeover, takeoverFor } from "./body.js";
import { BUILTINS } from "./builtins/index.js";
import { Arguments } from "./builtins/builtin.js";
import { Frame } from "./frame.js";
import { statePlace } from "./names.js";
import { pickRegister } from "./pick-register.js";
import { ComputedPlace, Constant, Place } from "./place.js";
import { arityOf, miscount, type Arity } from "./shapes.js";
import { FilePlace, OperandPlace } from "./state-places.js";
import { asNumeric, integer, list, type Value } from "./value.js";

/** A value for a parameter, and the caller's place that it came from. */
interface Argument {
  readonly value: Value;
  readonly origin?: Place;
}

/** Rule calls: the block's own functions, then the spec's, then built-ins, then `FILE(n)`. */
export function locateCall(call: Call, frame: Frame): Place {
  const {
    callee: { name },
    args,
    span,
  } = call;
  const routine = routineNamed(name, frame);
  if (routine) {
    const store = (value: Value): void => {
      const setter =
        routineNamed(`set_${name}`, frame) ??
        fail(
          "not-assignable",
          `${name}(…) cannot be assigned`,
          span,
          `a function set_${name} would take the value`,
        );
      invoke(setter, [...argumentsFor(setter, args, frame), { value }], frame, span);
    };
    let result: Value | undefined;
    return new ComputedPlace(
      span,
      () => textOf(span),
      () => (result ??= invoke(routine, argumentsFor(routine, args, frame), frame, span)),
      store,
    );
  }
  const builtin = BUILTINS.get(name);
  if (builtin) {
    requireCount(name, builtin.takes, args.length, span);
    const result = builtin.run(new Arguments(call, frame));
    return result instanceof Place ? result : new Constant(result, span);
  }
  const file = statePlace(frame.context, name, call.callee.span);
  if (file instanceof FilePlace) {
    requireCount(name, [1, 1], args.length, span);
    return pickRegister(file, args[0] ?? call, frame, span);
  }
  return fail(
    "unknown-name",
    `there is no function ${name}`,
    call.callee.span,
    suggest(name, [...frame.context.spec.functions.keys(), ...BUILTINS.keys()]),
  );
}

export function routineNamed(
  name: string,
  { scope, context: { spec } }: Pick<Frame, "scope" | "context">,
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

function argumentsFor(
  { parameters }: Routine,
  args: readonly Expression[],
  frame: Frame,
): Argument[] {
  return args.map((arg, at) => {
    if (parameters[at]?.takes === "number") {
      const { value, marks } = asNumeric(frame.evaluate(arg, "exact"), arg.span);
      return { value: integer(value, marks) };
    }
    if (arg.kind !== "name" && arg.kind !== "member" && arg.kind !== "index")
      return { value: frame.evaluate(arg) };
    const origin = frame.locate(arg);
    return origin instanceof OperandPlace || origin instanceof Constant
      ? { value: origin.read() }
      : { value: origin.read(), origin };
  });
}

/** A frame that holds a routine's parameters. */
function frameFor(
  { name, parameters, scope }: Routine,
  args: readonly Argument[],
  caller: Frame,
  span: Span,
): Frame {
  requireCount(name, arityOf(parameters), args.length, span);
  const frame = new Frame(caller.context, scope, true);
  for (const [at, parameter] of parameters.entries()) {
    const argument = parameter.takes === "rest" ? undefined : args[at];
    frame.locals.set(
      parameter.name,
      argument?.value ?? list(args.slice(at).map(({ value }) => value)),
    );
    if (argument?.origin) (frame.origins ??= new Map()).set(parameter.name, argument.origin);
  }
  return frame;
}

export function invoke(
  routine: Routine,
  args: readonly Argument[],
  caller: Frame,
  span: Span,
): Value {
  const frame = frameFor(routine, args, caller, span);
  const { context } = caller;
  const doubt = caller.isInDoubt ? 1 : 0;
  caller.spend(span);
  if (context.budget.depth >= LIMITS.callDepth)
    fail("endless-loop", `calls nest more than ${LIMITS.callDepth} deep`, span);
  context.budget.depth++;
  context.doubt += doubt;
  try {
    const takeover = takeoverFor(routine.takeovers, frame);
    return takeover
      ? runTakeover(takeover, frame).returned
      : runStatements(routine.statements, frame);
  } catch (thrown) {
    throw thrown instanceof DiagnosticError
      ? within(thrown, `in ${routine.name}, called at`, span)
      : thrown;
  } finally {
    context.budget.depth--;
    context.doubt -= doubt;
  }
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
