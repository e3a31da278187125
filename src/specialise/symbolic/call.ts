// src/interp/call.ts on terms. Every call is inlined.
import { BUILTINS } from "../../interp/builtins/index.js";
import type { Routine } from "../../spec/functions.js";
import type { Call, Expression } from "../../syntax/ast.js";
import { LIMITS } from "../../text/limits.js";
import { ONE, ZERO } from "../ir/make.js";
import { add, select } from "../ir/terms.js";
import { runStatements, runTakeover, takeoverFor } from "./body.js";
import { Arguments } from "./builtins/arguments.js";
import { SYMBOLIC_BUILTINS } from "./builtins/index.js";
import { Frame } from "./frame.js";
import { anyMarked } from "./marked.js";
import { mergeHeld } from "./merge.js";
import { statePlace } from "./names.js";
import { ComputedPlace, Constant, doubtfulIf, Place } from "./place.js";
import type { Site } from "./site.js";
import { FilePlace, OperandPlace } from "./state-places.js";
import { asNumeric, integer, list, type Held, type Numeric, type Value } from "./value.js";

interface Argument {
  readonly value: Held;
  readonly origin?: Place;
}

/** Rule calls. */
export function locateCall(call: Call, frame: Frame): Place {
  const [{ callee, args }, at] = [call, frame.at(call.span)];
  const routine = frame.routine(callee.name);
  if (routine) {
    const store = (value: Value): void => {
      const setter = frame.routine(`set_${callee.name}`) ?? at.fail("not-assignable");
      invoke(setter, [...argumentsFor(setter, args, frame), { value }], frame, at);
    };
    let result: Held | undefined;
    const read = (): Held =>
      (result ??= invoke(routine, argumentsFor(routine, args, frame), frame, at));
    return new ComputedPlace(at, read, store);
  }
  const [least, most] = BUILTINS.get(callee.name)?.takes ?? [];
  if (least !== undefined && most !== undefined) {
    if (args.length < least || args.length > most) at.fail("wrong-arguments");
    const run = SYMBOLIC_BUILTINS.get(callee.name) ?? at.giveUp(`it calls ${callee.name}`);
    const result = run(new Arguments(call, frame));
    return result instanceof Place ? result : new Constant(result, at);
  }
  const file = statePlace(frame.context, callee.name, frame.at(callee.span));
  if (!(file instanceof FilePlace)) return frame.at(callee.span).fail("unknown-name");
  return pickRegister(
    file,
    (args.length === 1 && args[0]) || at.fail("wrong-arguments"),
    frame,
    at,
  );
}

/** Rule bare-operand. */
export function pickRegister(file: FilePlace, index: Expression, frame: Frame, at: Site): Place {
  const numberOf = (part: Expression): Numeric =>
    asNumeric(frame.evaluate(part, "register"), frame.at(part.span));
  if (index.kind !== "binary" || index.operator !== "+") {
    const number = numberOf(index);
    return doubtfulIf(anyMarked(number), file.element(number, ZERO, at));
  }
  const [base, step] = [numberOf(index.left), numberOf(index.right)];
  const place = file.element(integer(add(base.value, step.value)), step.value, at);
  return doubtfulIf(anyMarked(base, step), place);
}

function argumentsFor(
  { parameters }: Routine,
  args: readonly Expression[],
  frame: Frame,
): Argument[] {
  return args.map((arg, at) => {
    if (parameters[at]?.takes === "number") {
      const exact = (): Value => {
        const { value, marks } = asNumeric(frame.evaluate(arg, "exact"), frame.at(arg.span));
        return integer(value, marks);
      };
      return { value: frame.context.paths.gather<Held>(exact, mergeHeld) };
    }
    if (arg.kind !== "name" && arg.kind !== "member" && arg.kind !== "index")
      return { value: frame.hold(arg) };
    const origin = frame.locate(arg);
    return origin instanceof OperandPlace || origin instanceof Constant
      ? { value: origin.held() }
      : { value: origin.held(), origin };
  });
}

function frameFor({ parameters, scope }: Routine, args: readonly Argument[], caller: Frame): Frame {
  const frame = new Frame(caller.context, scope, true);
  for (const [at, { name, takes }] of parameters.entries()) {
    const argument = takes === "rest" ? undefined : args[at];
    frame.set(name, argument?.value ?? list(args.slice(at).map(({ value }) => value)));
    if (!argument?.origin) continue;
    const isAttached = { content: ONE, owner: frame, merge: select };
    (frame.origins ??= new Map()).set(name, { place: argument.origin, isAttached });
  }
  return frame;
}

export function invoke(routine: Routine, args: readonly Argument[], caller: Frame, at: Site): Held {
  const { calls, paths } = caller.context;
  const hasRest = routine.parameters.at(-1)?.takes === "rest";
  const least = routine.parameters.length - (hasRest ? 1 : 0);
  if (args.length < least || (!hasRest && args.length > least)) at.fail("wrong-arguments");
  if (calls.depth >= LIMITS.callDepth) at.fail("endless-loop");
  const frame = frameFor(routine, args, caller);
  const runLinked = (): Held => {
    const takeover = takeoverFor(routine.takeovers, frame);
    return takeover
      ? runTakeover(takeover, frame).returned
      : runStatements(routine.statements, frame);
  };
  calls.depth++;
  try {
    return routine.takeovers.length > 0
      ? paths.gather(runLinked, mergeHeld)
      : runStatements(routine.statements, frame, true);
  } finally {
    calls.depth--;
    frame.isClosed = true;
  }
}
