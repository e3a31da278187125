import type { Call, Expression } from "../../syntax/ast.js";
import { fail } from "../../text/diagnostic.js";
import type { Span } from "../../text/source.js";
import type { Frame } from "../frame.js";
import type { Place } from "../place.js";
import { asItems, asNumeric, asSized, asText, type Numeric, type Value } from "../value.js";

export interface Builtin {
  /** The least and the most arguments. */
  readonly takes: readonly [number, number];
  readonly run: (args: Arguments) => Value | Place;
}

/** A call's arguments. Each is evaluated when it is asked for, in the way that it is asked for. */
export class Arguments {
  readonly frame: Frame;
  readonly span: Span;
  readonly length: number;
  readonly #call: Call;

  constructor(call: Call, frame: Frame) {
    this.frame = frame;
    this.span = call.span;
    this.length = call.args.length;
    this.#call = call;
  }

  expression(at: number): Expression {
    return this.#call.args[at] ?? fail("wrong-arguments", "an argument is missing", this.span);
  }

  value(at: number): Value {
    return this.frame.evaluate(this.expression(at));
  }

  numeric(at: number): Numeric {
    return asNumeric(this.value(at), this.expression(at).span);
  }

  sized(at: number): Numeric {
    return asSized(this.value(at), this.frame.context.xlen, this.expression(at).span);
  }

  exact(at: number): Numeric {
    return asNumeric(this.frame.evaluate(this.expression(at), "exact"), this.expression(at).span);
  }

  /** An exact number that must lie from `least` to `most`. */
  within(at: number, least: number, most: number): Numeric {
    const number = this.exact(at);
    if (number.value >= least && number.value <= most) return number;
    return fail(
      "value-out-of-range",
      `${this.#call.callee.name} needs a number from ${least} to ${most} here, not ${number.value}`,
      this.expression(at).span,
    );
  }

  items(at: number): readonly Value[] {
    return asItems(this.value(at), this.expression(at).span);
  }

  text(at: number): string {
    return asText(this.value(at), this.expression(at).span);
  }
}
