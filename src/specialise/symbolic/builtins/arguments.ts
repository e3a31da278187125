import type { Call, Expression } from "../../../syntax/ast.js";
import type { Term } from "../../ir/ir.js";
import { isWithin } from "../../ir/terms.js";
import type { Frame } from "../frame.js";
import type { Place } from "../place.js";
import type { Site } from "../site.js";
import {
  asItems,
  asNumeric,
  asSized,
  type Held,
  type Numeric,
  type Sized,
  type Value,
} from "../value.js";

export type Builtin = (args: Arguments) => Held | Place;

/** A call's arguments. Each is evaluated when it is asked for, in the way that it is asked for. */
export class Arguments {
  readonly frame: Frame;
  readonly at: Site;
  readonly length: number;
  readonly #call: Call;

  constructor(call: Call, frame: Frame) {
    this.frame = frame;
    this.at = frame.at(call.span);
    this.length = call.args.length;
    this.#call = call;
  }

  expression(at: number): Expression {
    return this.#call.args[at] ?? this.at.fail("wrong-arguments");
  }

  value(at: number): Value {
    return this.frame.evaluate(this.expression(at));
  }

  numeric(at: number): Numeric {
    return asNumeric(this.value(at), this.#site(at));
  }

  sized(at: number): Sized {
    return asSized(this.value(at), this.frame.context.xlen, this.#site(at));
  }

  exact(at: number): Numeric {
    return asNumeric(this.frame.evaluate(this.expression(at), "exact"), this.#site(at));
  }

  within(at: number, least: number, most: number): Numeric {
    const number = this.exact(at);
    this.#site(at).require(isWithin(number.value, least, most), "value-out-of-range");
    return number;
  }

  known({ value }: { readonly value: Term }): number {
    return Number(this.at.known(value));
  }

  items(at: number): readonly Held[] {
    return asItems(this.value(at), this.#site(at));
  }

  text(at: number): string {
    const value = this.value(at);
    return value.kind === "text" ? value.text : this.#site(at).fail("wrong-kind");
  }

  #site(at: number): Site {
    return this.frame.at(this.expression(at).span);
  }
}
