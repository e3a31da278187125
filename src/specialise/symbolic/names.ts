// src/interp/names.ts on terms.
import type { Name } from "../../syntax/ast.js";
import { parseExpression } from "../../syntax/parse.js";
import { LIMITS } from "../../text/limits.js";
import type { Snippet } from "../../text/source.js";
import { ZERO } from "../ir/make.js";
import { Frame, type Context } from "./frame.js";
import { mergeHeld } from "./merge.js";
import { Place } from "./place.js";
import type { Site } from "./site.js";
import { FilePlace, OperandPlace, PackedPlace, RegisterPlace } from "./state-places.js";
import {
  ABSENT,
  integer,
  isNumeric,
  isPresent,
  settled,
  tagged,
  vector,
  type Held,
  type Value,
} from "./value.js";

export class LocalPlace extends Place {
  readonly #frame: Frame;
  readonly #name: string;

  constructor(frame: Frame, name: string, at: Site) {
    super(at);
    this.#frame = frame;
    this.#name = name;
  }

  held(): Held {
    return valueOf(this.#frame, this.#name, this.at) ?? this.at.fail("unknown-name");
  }

  /** Rule local-assignment. */
  write(value: Value): void {
    const frame = this.#frame;
    const origin = frame.origins?.get(this.#name);
    if (origin) this.at.paths.journal.set(origin.isAttached, ZERO);
    if (!isNumeric(value)) return frame.set(this.#name, value);
    const declared = Number(this.at.known(frame.widths?.get(this.#name)?.content ?? ZERO));
    const kept = declared ? vector(declared, value) : settled(value, frame.context.xlen, this.at);
    return frame.set(this.#name, kept.tag?.number ? tagged(kept, undefined) : kept);
  }

  override update(value: Value): void {
    this.#frame.set(this.#name, value);
    const origin = this.#frame.origins?.get(this.#name);
    if (origin && this.at.paths.decide(origin.isAttached.content)) origin.place.update(value);
  }

  override exists(): boolean {
    return valueOf(this.#frame, this.#name, this.at) !== undefined;
  }
}

function valueOf(frame: Frame, name: string, at: Site): Held | undefined {
  const { context } = frame;
  const value =
    frame.local(name) ?? context.operands.get(name)?.contents.content ?? context.fields.get(name);
  if (value) return value;
  if (name === "XLEN") return integer(context.xlen);
  if (name.startsWith("_"))
    return context.operands.get(name.slice(1))?.number ?? context.fields.get(name.slice(1));
  const supplied = context.instruction && context.spec.inputs.get(name)?.supplied;
  const given = supplied && suppliedBy(context, supplied, at);
  return isPresent(given, context.paths) ? given : undefined;
}

/** Absent if the expression rests on a name that this instruction does not have. */
function suppliedBy(context: Context, expression: Snippet, at: Site): Held {
  const { paths } = context;
  const { onUnknownName } = paths;
  try {
    return paths.gather<Held>((jump) => {
      paths.onUnknownName = () => jump(ABSENT);
      return through(context, expression, at).held();
    }, mergeHeld);
  } finally {
    paths.onUnknownName = onUnknownName;
  }
}

/** Rule name-lookup. */
export function placeNamed({ name, span }: Pick<Name, "name" | "span">, frame: Frame): Place {
  const [{ context }, at] = [frame, frame.at(span)];
  if (frame.local(name)) return new LocalPlace(frame, name, at);
  const cell = context.operands.get(name);
  if (cell && !frame.isFunction) return new OperandPlace(context, cell, at);
  return (
    (cell || context.fields.has(name) ? undefined : statePlace(context, name, at)) ??
    new LocalPlace(frame, name, at)
  );
}

export function statePlace(context: Context, name: string, at: Site): Place | undefined {
  const { registers, views } = context.spec;
  const register = registers.get(name);
  if (register)
    return register.count === undefined
      ? new RegisterPlace(context, register, ZERO, at)
      : new FilePlace(context, register, at);
  const view = views.get(name);
  if (view?.kind !== "packed") return view && through(context, view.expression, at);
  const file = registers.get(view.file);
  return file && new PackedPlace(context, file, view.count, view.first, at);
}

function through(context: Context, expression: Snippet, at: Site): Place {
  const frame = new Frame(context, [], true);
  if (context.calls.depth > LIMITS.callDepth) frame.at(expression.span).fail("endless-loop");
  context.calls.depth++;
  try {
    return Object.assign(frame.locate(parseExpression(expression)), { at });
  } finally {
    context.calls.depth--;
  }
}
