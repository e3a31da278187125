import { BUILTINS } from "../../interp/builtins/index.js";
import { arityOf, miscount } from "../../interp/shapes.js";
import type { Routine } from "../../spec/functions.js";
import type { Spec } from "../../spec/model.js";
import type { Call, Expression } from "../../syntax/ast.js";
import { memoise } from "../../text/memoise.js";
import { footprintOf, isDefined, reachOf, routineFor } from "../code/footprint.js";
import { distinct, fault, type Finding } from "../finding.js";
import { builtinSpot } from "./builtins.js";
import { constant, freshName, input, isFar, originsOf, overlap, type Range } from "./linear.js";
import { stateSpot } from "./names.js";
import { joinShapes, Path } from "./path.js";
import {
  anyOf,
  computed,
  INTEGER,
  listShape,
  shaped,
  UNKNOWN,
  type Shape,
  type Type,
} from "./shape.js";
import { inside, type Spot, type Walk } from "./walk.js";

/** A value with its history left out, so that calls with like arguments share one analysis. */
interface Outline extends Type, Range {
  readonly isFree: boolean;
  readonly items: readonly Outline[] | undefined;
  readonly number: Outline | undefined;
}

interface Summary {
  /** Undefined if the function always traps. */
  readonly result: Outline | undefined;
  readonly faults: readonly Finding[];
}

/** Calls deeper than this are not followed. */
const DEEPEST = 12;

const summariesIn = memoise((_spec: Spec) =>
  memoise((_routine: Routine) => new Map<string, Summary>()),
);

/** The result of a function or a built-in. Undefined if the name is neither. */
export function locateCall(call: Call, walk: Walk, path: Path): Spot | undefined {
  const { name } = call.callee;
  if (!isDefined(name, walk.scope, walk.spec)) {
    const takes = BUILTINS.get(name)?.takes;
    if (!takes || call.args.length < takes[0] || call.args.length > takes[1]) return undefined;
    return builtinSpot(call, walk, path);
  }
  const routine = routineFor(name, walk.scope, walk.spec);
  const args = call.args.map((arg, at) =>
    routine?.parameters[at]?.takes === "number"
      ? shaped(INTEGER, walk.walker.infer(arg, walk, path, "exact").form)
      : walk.walker.infer(arg, walk, path),
  );
  const takes = isDefined(`set_${name}`, walk.scope, walk.spec) ? "any" : "never";
  const summary = routine && summaryOf(routine, args, walk, path);
  if (routine) forgetWrites(routine, call.args, walk, path);
  if (!summary) return { shape: anyOf(UNKNOWN, args), takes };
  for (const inner of summary.faults) walk.findings.push(atCall(inner, call));
  if (!summary.result) path.hasEnded = true;
  // With the same arguments and the same state, a function gives the same result.
  const identity = `${name} ${[...path.versions.values()].join()}`;
  return { shape: summary.result ? resultOf(summary.result, identity, args) : anyOf(), takes };
}

function atCall(inner: Finding, { callee, span }: Call): Finding {
  const cause = inner.cause ?? inner.span;
  return {
    severity: "error",
    code: inner.code,
    message: `in ${callee.name}, ${inner.message.replace(/^in \w+, /, "")}`,
    span,
    cause,
    related: cause && [{ span: cause, message: "the call fails at" }],
  };
}

function summaryOf(
  routine: Routine,
  args: readonly Shape[],
  walk: Walk,
  path: Path,
): Summary | undefined {
  const { name, parameters, takeovers } = routine;
  if (miscount(name, arityOf(parameters), args.length) !== undefined) return undefined;
  if (takeovers.length > 0 || walk.callers.includes(name) || walk.callers.length > DEEPEST)
    return undefined;
  const isAlone = (arg: Shape, at: number): boolean =>
    !originsOf(args.filter((_, other) => other !== at).map(({ form }) => form)).some((theirs) =>
      originsOf([arg.form]).some((own) => overlap(own, theirs)),
    );
  const outlines = args.map((arg, at) =>
    outlineOf(arg, path, path.isTight(arg.form) && isAlone(arg, at)),
  );
  const fields = [...reachOf(routine, walk.spec).reads].flatMap((read) => {
    const kind = walk.fields?.get(read.replace(/^_/, ""));
    const value = walk.unit.instruction?.constants.get(read);
    return kind ? [`${read} ${kind.width} ${kind.file} ${kind.means} ${value}`] : [];
  });
  const key = `${walk.xlen} ${walk.unit.role} ${!walk.unit.instruction} ${!walk.fields} ${fields.join()} ${outlines.map(outlineKey).join()}`;
  const known = summariesIn(walk.spec)(routine);
  const summary = known.get(key) ?? analyse(routine, outlines, walk);
  if (walk.budget.left <= 0) return undefined;
  known.set(key, summary);
  return summary;
}

function analyse(
  { name, parameters, statements, scope }: Routine,
  args: readonly Outline[],
  caller: Walk,
): Summary {
  const [walk, start] = [inside(caller, name, scope), new Path()];
  const shapes = args.map(parameterOf);
  for (const [at, parameter] of parameters.entries()) {
    const shape = parameter.takes === "rest" ? listShape(shapes.slice(at)) : shapes[at];
    start.locals.set(parameter.name, shape ?? anyOf());
  }
  const { next } = walk.walker.execute(statements, walk, [start]);
  const { writes } = footprintOf(statements);
  for (const [{ name: read, span }, { isSet, isUnset }] of walk.reads) {
    const isLacked = !isSet && isUnset && walk.unit.instruction && walk.spec.operands.has(read);
    if (isLacked && writes.every((write) => write.name.name !== read))
      walk.findings.push(
        fault(
          "not-an-operand",
          `${read} is read, but it is not an operand of this instruction`,
          span,
        ),
      );
  }
  // Running off the end gives no value, which no caller can use, so it says nothing of the result.
  const result =
    walk.returns.length > 0 ? joinShapes(walk.returns) : next.length > 0 ? anyOf() : undefined;
  return {
    result: result && outlineOf(result, new Path(), false),
    faults: distinct(walk.findings.filter(({ severity }) => severity === "error")).slice(0, 1),
  };
}

function outlineOf(
  { kind, width, form, items, number }: Shape,
  path: Path,
  isFree: boolean,
): Outline {
  return {
    kind,
    width,
    ...path.range(form),
    isFree,
    items:
      items?.length && items.length <= 8
        ? items.map((item) => outlineOf(item, path, false))
        : undefined,
    number: number && outlineOf(number, path, false),
  };
}

function outlineKey({ kind, width, low, high, isFree, items, number }: Outline): string {
  const [from, to] = [low, high].map((end) => (isFar(end) && low !== high ? "" : end));
  return `${kind} ${width} ${from} ${to} ${isFree} [${items?.map(outlineKey).join()}] ${number && outlineKey(number)}`;
}

function parameterOf(outline: Outline): Shape {
  const { low, high, isFree, items, number } = outline;
  return {
    ...shaped(outline, low === high ? constant(low) : input(freshName(), outline, isFree)),
    items: items?.map(parameterOf),
    number: number && parameterOf(number),
  };
}

function resultOf(outline: Outline, identity: string, args: readonly Shape[]): Shape {
  return {
    ...computed(outline, identity, args, outline),
    items: outline.items?.map((item, at) => resultOf(item, `${identity} ${at}`, args)),
    number: outline.number && resultOf(outline.number, `${identity} number`, args),
  };
}

/** A function may change state, and the caller's own places through its parameters. */
function forgetWrites(routine: Routine, args: readonly Expression[], walk: Walk, path: Path): void {
  for (const name of reachOf(routine, walk.spec).writes) forgetState(name, walk, path);
  const { writes, calls } = footprintOf(routine.statements);
  for (const [at, arg] of args.entries()) {
    const parameter = routine.parameters[at]?.name;
    const isChanged =
      writes.some(({ name, target }) => name.name === parameter && target !== name) ||
      calls.some(
        (inner) =>
          !BUILTINS.has(inner.callee.name) &&
          inner.args.some((each) => each.kind === "name" && each.name === parameter),
      );
    const old = arg.kind === "name" ? path.locals.get(arg.name) : undefined;
    if (isChanged && old && arg.kind === "name" && old.kind !== "text" && old.kind !== "integer")
      path.locals.set(arg.name, anyOf(old, [old]));
  }
}

export function forgetState(name: string, walk: Walk, path: Path): void {
  const spot = stateSpot(name, walk, path);
  const register = spot?.state ?? spot?.file?.name;
  if (register !== undefined) path.overwrite(register);
}
