import type { Name } from "../syntax/ast.js";
import { parseExpression } from "../syntax/parse.js";
import { attempt, fail, throwIfAny, type Diagnostic } from "../text/diagnostic.js";
import { LIMITS } from "../text/limits.js";
import type { Snippet, Span } from "../text/source.js";
import { suggest } from "../text/suggest.js";
import { Frame, type Context } from "./frame.js";
import { Place } from "./place.js";
import { FilePlace, OperandPlace, PackedPlace, RegisterPlace } from "./state-places.js";
import { integer, isNumeric, settled, tagged, vector, type Value } from "./value.js";

/** A local, or a name that becomes one when it is assigned: a field, an input, or nothing yet. */
export class LocalPlace extends Place {
  readonly #frame: Frame;
  readonly #name: string;

  constructor(frame: Frame, name: string, span: Span) {
    super(span);
    this.#frame = frame;
    this.#name = name;
  }

  read(): Value {
    return (
      valueOf(this.#frame, this.#name, this.span) ?? unknown(this.#frame, this.#name, this.span)
    );
  }

  /** Rule local-assignment: a local takes its value's kind and width, but is no register. */
  write(value: Value): void {
    const frame = this.#frame;
    frame.origins?.delete(this.#name);
    if (!isNumeric(value)) {
      frame.locals.set(this.#name, value);
      return;
    }
    const declared = frame.widths?.get(this.#name);
    const kept =
      declared === undefined ? settled(value, frame.context.xlen) : vector(declared, value);
    frame.locals.set(this.#name, kept.tag?.number ? tagged(kept, undefined) : kept);
  }

  override update(value: Value): void {
    this.#frame.locals.set(this.#name, value);
    this.#frame.origins?.get(this.#name)?.update(value);
  }

  override exists(): boolean {
    return valueOf(this.#frame, this.#name, this.span) !== undefined;
  }

  label(): string {
    return this.#name;
  }
}

function localOf(frame: Frame | undefined, name: string): Value | undefined {
  return frame && (frame.locals.get(name) ?? localOf(frame.parent, name));
}

function valueOf(frame: Frame, name: string, span: Span): Value | undefined {
  const { context } = frame;
  const value =
    localOf(frame, name) ?? context.operands.get(name)?.contents ?? context.fields.get(name);
  if (value) return value;
  if (name === "XLEN") return integer(context.xlen);
  if (name.startsWith("_"))
    return context.operands.get(name.slice(1))?.number ?? context.fields.get(name.slice(1));
  const supplied = context.instruction && context.spec.inputs.get(name)?.supplied;
  if (!supplied) return undefined;
  // An instruction with no prefix has no modes, so it supplies nothing that rests on them.
  const faults: Diagnostic[] = [];
  const given = attempt(faults, () => through(context, supplied, span).read());
  throwIfAny(faults.filter(({ code }) => code !== "unknown-name"));
  return given;
}

/** Rule name-lookup: locals, then operands and fields, then registers and their views. */
export function placeNamed({ name, span }: Pick<Name, "name" | "span">, frame: Frame): Place {
  const { context } = frame;
  if (localOf(frame, name)) return new LocalPlace(frame, name, span);
  const cell = context.operands.get(name);
  if (cell && !frame.isFunction) return new OperandPlace(context, cell, span);
  return (
    (cell || context.fields.has(name) ? undefined : statePlace(context, name, span)) ??
    new LocalPlace(frame, name, span)
  );
}

export function statePlace(context: Context, name: string, span: Span): Place | undefined {
  const { registers, views } = context.spec;
  const register = registers.get(name);
  if (register)
    return register.count === undefined
      ? new RegisterPlace(context, register, 0n, span)
      : new FilePlace(context, register, span);
  const view = views.get(name);
  if (view?.kind !== "packed") return view && through(context, view.expression, span);
  const file = registers.get(view.file);
  return file && new PackedPlace(context, name, file, view.count, view.first, span);
}

/** The place that a spec's own expression names. It sees no locals, and is reported where it is used. */
function through(context: Context, expression: Snippet, span: Span): Place {
  const { budget } = context;
  if (budget.depth > LIMITS.callDepth)
    fail("endless-loop", "this name is defined in terms of itself", expression.span);
  budget.depth++;
  try {
    return Object.assign(new Frame(context, [], true).locate(parseExpression(expression)), {
      span,
    });
  } finally {
    budget.depth--;
  }
}

function unknown(frame: Frame, name: string, span: Span): never {
  const { operands, fields, spec } = frame.context;
  const known = [frame.locals, operands, fields, spec.registers, spec.views].flatMap((names) => [
    ...names.keys(),
  ]);
  return fail("unknown-name", `${name} has no value here`, span, suggest(name, known));
}
