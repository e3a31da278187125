import type { Call, Expression } from "../../syntax/ast.js";
import { error, fail } from "../../text/diagnostic.js";
import type { Span } from "../../text/source.js";
import type { Frame, FramePaths, Code, Preparer } from "../frame.js";
import type { Numbers } from "../numbers.js";
import type { Place } from "../place.js";
import type { Arity } from "../shapes.js";
import { asList, asNumeric, asText } from "../value.js";
import type { Held, List, Numeric, Sized, Value } from "../value.js";
import { asSized } from "../widths.js";

export interface Builtin {
  readonly takes: Arity;
  readonly run: <N>(args: Arguments<N>) => Value<N> | Place<N>;
}

/** An argument, with code for each way in which it has been asked for. */
interface Prepared<N> {
  readonly expression: Expression;
  readonly span: Span;
  value: Code<N, Value<N>> | undefined;
  exact: Code<N, Value<N>> | undefined;
}

interface PreparedCall<N> {
  readonly name: string;
  readonly span: Span;
  readonly args: readonly Prepared<N>[];
  readonly prepare: Preparer<N>;
}

export function prepareArguments<N>(
  { callee, args, span }: Call,
  prepare: Preparer<N>,
): PreparedCall<N> {
  const prepared = args.map((expression) => ({
    expression,
    span: expression.span,
    value: undefined,
    exact: undefined,
  }));
  return { name: callee.name, span, args: prepared, prepare };
}

/** A call's arguments. Each is evaluated when it is asked for, in the way that it is asked for. */
export class Arguments<N> {
  readonly frame: Frame<N>;
  readonly paths: FramePaths<N>;
  readonly math: Numbers<N>;
  readonly span: Span;
  readonly length: number;
  private readonly call: PreparedCall<N>;

  constructor(call: PreparedCall<N>, frame: Frame<N>) {
    this.frame = frame;
    this.paths = frame.paths;
    this.math = frame.math;
    this.span = call.span;
    this.length = call.args.length;
    this.call = call;
  }

  private at(at: number): Prepared<N> {
    return this.call.args[at] ?? fail("wrong-arguments", "an argument is missing", this.span);
  }

  expression(at: number): Expression {
    return this.at(at).expression;
  }

  value(at: number): Value<N> {
    const argument = this.at(at);
    return (argument.value ??= this.call.prepare.evaluate(argument.expression))(this.frame);
  }

  numeric(at: number): Numeric<N> {
    return asNumeric(this.value(at), this.at(at).span);
  }

  sized(at: number): Sized<N> {
    return this.asSized(this.value(at), this.at(at).span);
  }

  asSized(value: Value<N>, span = this.span): Sized<N> {
    return asSized(this.paths, value, this.frame.context, span);
  }

  exact(at: number): Numeric<N> {
    const argument = this.at(at);
    argument.exact ??= this.call.prepare.evaluate(argument.expression, "exact");
    return asNumeric(argument.exact(this.frame), argument.span);
  }

  allExact(): Numeric<N>[] {
    return this.call.args.map((_, at) => this.exact(at));
  }

  /** An exact number that must lie from `least` to `most`. */
  within(at: number, least: number, most: number): Numeric<N> {
    const number = this.exact(at);
    this.paths.require(this.math.isWithin(number.value, least, most), () => {
      const wanted = `${this.call.name} needs a number from ${least} to ${most} here`;
      const message = `${wanted}, not ${this.paths.example(number.value)}`;
      return error("value-out-of-range", message, this.at(at).span);
    });
    return number;
  }

  /** The same, for a width or a count, which must be known. */
  count(at: number, least: number, most: number): number {
    return Number(this.paths.known(this.within(at, least, most).value, this.span));
  }

  items(at: number): readonly Held<N>[] {
    return this.list(at).items;
  }

  list(at: number): List<N> {
    return asList(this.value(at), this.at(at).span);
  }

  text(at: number): string {
    return asText(this.value(at), this.at(at).span);
  }
}
