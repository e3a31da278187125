import type { Block } from "../syntax/ast.js";
import { parseExpression } from "../syntax/parse.js";
import { DiagnosticError, fail } from "../text/diagnostic.js";
import { LIMITS } from "../text/limits.js";
import type { Snippet, Span } from "../text/source.js";
import { suggest } from "../text/suggest.js";
import { Frame, type Context } from "./frame.js";
import type { Paths } from "./paths.js";
import { Place } from "./place.js";
import { FilePlace, OperandPlace, PackedPlace, RegisterPlace } from "./register-places.js";
import { isNumeric, NOTHING, tagged, type Held, type Numeric, type Value } from "./value.js";
import { settled } from "./widths.js";

/** A local, or a name that becomes one when it is assigned: a field, an input, or nothing yet. */
export class LocalPlace<N> extends Place<N> {
  readonly paths: Paths<N>;
  span: Span;
  private readonly frame: Frame<N>;
  private readonly name: string;

  constructor(frame: Frame<N>, name: string, span: Span) {
    super();
    this.paths = frame.paths;
    this.span = span;
    this.frame = frame;
    this.name = name;
  }

  held(): Held<N> {
    return valueOf(this.frame, this.name, this.span) ?? unknown(this.frame, this.name, this.span);
  }

  write(value: Value<N>): void {
    const frame = this.frame;
    if (frame.originOf(this.name))
      (frame.detached ??= this.paths.variables()).set(this.name, NOTHING);
    frame.locals.set(this.name, isNumeric(value) ? this.kept(value) : value);
  }

  override update(value: Value<N>): void {
    const frame = this.frame;
    frame.locals.set(this.name, value);
    if (!frame.detached?.get(this.name)) frame.originOf(this.name)?.update(value);
  }

  override exists(): boolean {
    return valueOf(this.frame, this.name, this.span) !== undefined;
  }

  /** It is read, for a proof may hold a stand-in that only reading brings to light. */
  override isAssigned(): N {
    return this.paths.math.truth(this.exists() && this.read() !== undefined).value;
  }

  label(): string {
    return this.name;
  }

  /** Rule local-assignment: a local takes its value's kind and width, but is no register. */
  private kept(number: Numeric<N>): Numeric<N> {
    const { paths, types, context } = this.frame;
    const type = types && paths.resolve(types.get(this.name) ?? NOTHING);
    if (type?.kind === "bits") return paths.math.vector(type.width, number);
    const kept = settled(paths, number, context, this.span);
    return kept.tag?.number ? tagged(kept, undefined) : kept;
  }
}

function valueOf<N>(frame: Frame<N>, name: string, span: Span): Held<N> | undefined {
  const { context } = frame;
  const value = frame.variable(name);
  if (value) return value;
  if (name === "XLEN") return frame.math.integer(context.xlen);
  if (name.startsWith("_"))
    return context.operands.get(name.slice(1))?.number ?? context.fields.get(name.slice(1));
  const supplied = context.instruction && context.spec.inputs.get(name)?.supplied;
  return supplied && suppliedBy(context, supplied, span);
}

/** An instruction with no prefix has no modes, so it supplies nothing that rests on them. */
function suppliedBy<N>(context: Context<N>, expression: Snippet, span: Span): Value<N> | undefined {
  const { paths } = context;
  const held = paths.gather(
    () => through(context, expression, span).held(),
    (thrown) => (isUnknownName(thrown) ? NOTHING : undefined),
  );
  const value = paths.resolve(held);
  return value === NOTHING ? undefined : value;
}

function isUnknownName(thrown: unknown): boolean {
  return (
    thrown instanceof DiagnosticError &&
    thrown.diagnostics.every(({ code }) => code === "unknown-name")
  );
}

/** Rule name-lookup: locals, then operands and fields, then registers and their views. */
export function placeNamed<N>(name: string, span: Span, frame: Frame<N>): Place<N> {
  const { context } = frame;
  if (frame.local(name)) return new LocalPlace(frame, name, span);
  const cell = context.operands.get(name);
  if (cell && !frame.isFunction) return new OperandPlace(context, cell, span);
  return (
    (cell || context.fields.has(name) ? undefined : statePlace(context, name, span)) ??
    new LocalPlace(frame, name, span)
  );
}

export function statePlace<N>(context: Context<N>, name: string, span: Span): Place<N> | undefined {
  const { registers, views } = context.spec;
  const register = registers.get(name);
  if (register) {
    context.budget.contacts++;
    return register.count === undefined
      ? new RegisterPlace(context, register, context.paths.math.zero, span, undefined)
      : new FilePlace(context, register, span);
  }
  const view = views.get(name);
  if (view?.kind !== "packed") return view && through(context, view.expression, span);
  const file = registers.get(view.file);
  context.budget.contacts++;
  return (
    file &&
    new PackedPlace(context, { name, register: file, count: view.count, first: view.first }, span)
  );
}

const NO_SCOPE: Block = [];

/** The place that a spec's own expression names. It sees no locals, and is reported where it is used. */
function through<N>(context: Context<N>, expression: Snippet, span: Span): Place<N> {
  const { budget } = context;
  if (budget.depth > LIMITS.callDepth)
    fail("endless-loop", "this name is defined in terms of itself", expression.span);
  budget.depth++;
  try {
    const place = new Frame(context, NO_SCOPE, true).locate(parseExpression(expression));
    place.span = span;
    return place;
  } finally {
    budget.depth--;
  }
}

function unknown<N>(frame: Frame<N>, name: string, span: Span): never {
  const { operands, fields, spec } = frame.context;
  const known = [frame.locals, operands, fields, spec.registers, spec.views].flatMap((names) =>
    Array.from<readonly [string, unknown], string>(names, ([each]) => each),
  );
  return fail("unknown-name", `${name} has no value here`, span, suggest(name, known));
}
