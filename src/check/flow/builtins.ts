import { ones } from "../../bits/bits.js";
import type { Mode } from "../../interp/frame.js";
import type { Call } from "../../syntax/ast.js";
import { LIMITS } from "../../text/limits.js";
import { fault, warning } from "../finding.js";
import { isWithin } from "./bounds.js";
import { constant, least, most, type Linear } from "./linear.js";
import { bitsOfInput, signedForm } from "./operators.js";
import type { Path } from "./path.js";
import { asNumber, resultOf, sizedShape } from "./probe.js";
import {
  anyOf,
  BIT,
  bitsOf,
  commonType,
  computed,
  exactly,
  INTEGER,
  isSized,
  listShape,
  shaped,
  UNKNOWN,
  type Shape,
} from "./shape.js";
import type { Spot, Walk } from "./walk.js";

/** A call's arguments, each read in the way that the built-in reads it. */
class Arguments {
  readonly call: Call;
  readonly walk: Walk;
  readonly path: Path;

  constructor(call: Call, walk: Walk, path: Path) {
    this.call = call;
    this.walk = walk;
    this.path = path;
  }

  value(at: number, mode?: Mode): Shape {
    const arg = this.call.args[at];
    return arg ? this.walk.walker.infer(arg, this.walk, this.path, mode) : anyOf();
  }

  all(mode?: Mode): Shape[] {
    return this.call.args.map((_, at) => this.value(at, mode));
  }

  number(at: number, mode?: Mode): Shape {
    return asNumber(this.value(at, mode), this.walk, (this.call.args[at] ?? this.call).span);
  }

  sized(at: number): Shape {
    const { span } = this.call.args[at] ?? this.call;
    return sizedShape(this.value(at), this.walk, this.path, span);
  }

  within(at: number, first: number, last: number): Shape {
    const shape = this.number(at, "exact");
    const outside = isWithin(shape.form, first, last, this.path);
    if (outside === true) return shape;
    const actual = this.path.valueOf(shape.form) === undefined ? "and this can be" : "not";
    const message = `${this.call.callee.name} needs a number from ${first} to ${last} here, ${actual} ${outside}`;
    this.walk.findings.push(
      fault("value-out-of-range", message, (this.call.args[at] ?? this.call).span),
    );
    return anyOf();
  }

  size(at: number, first: number, last: number): number | undefined {
    const value = this.path.valueOf(this.within(at, first, last).form);
    return value === undefined ? undefined : Number(value);
  }
}

function extend(args: Arguments, read: (source: Shape) => Linear): Shape {
  const source = args.number(0);
  const form = read(source);
  if (args.call.args.length === 1) return shaped({ kind: "extension", width: source.width }, form);
  const width = args.size(1, 0, LIMITS.width);
  if (width === undefined) return anyOf(bitsOf(width), [source]);
  const value = args.path.valueOf(form);
  const exact =
    value === undefined ? (bitsOfInput(form, 0, width) ?? form) : constant(value & ones(width));
  return resultOf(bitsOf(width), `${args.call.callee.name} ${width}`, [source], args.path, exact);
}

function signedOperation(args: Arguments, isProduct: boolean): Shape {
  const sides = [args.number(0), args.number(1)];
  const isKnown = sides.every(({ kind }) => kind !== "unknown");
  const common = sides.some(isSized) ? sides.find(isSized)?.width : args.walk.xlen;
  const [first, second] = sides.map((side) =>
    isSized(side) ? side.width : isKnown ? common : undefined,
  );
  const sum = first === undefined || second === undefined ? undefined : first + second;
  return computed(bitsOf(isProduct ? sum : first), args.call.callee.name, sides);
}

function extreme(args: Arguments, pick: typeof least): Shape {
  const all = args.all("exact");
  const ranges = all.map(({ form }) => args.path.range(form));
  const low = pick(...ranges.map((range) => range.low));
  const high = pick(...ranges.map((range) => range.high));
  return computed(commonType(all), args.call.callee.name, all, { low, high });
}

function aList(args: Arguments): Shape {
  args.all();
  return listShape(undefined);
}

const RULES: Readonly<Record<string, (args: Arguments) => Shape | Spot>> = {
  EXTS: (args) => extend(args, (source) => signedForm(source, args.path)),
  EXTZ: (args) => extend(args, ({ form }) => form),
  signed: (args) => shaped(INTEGER, signedForm(args.number(0), args.path)),
  unsigned(args) {
    const source = args.number(0);
    const isOpen = source.kind === "extension" || source.kind === "unknown";
    return isOpen ? computed(INTEGER, "unsigned", [source]) : shaped(INTEGER, source.form);
  },
  ROTL(args) {
    const source = args.sized(0);
    return computed(bitsOf(source.width), "ROTL", [source, args.number(1, "exact")]);
  },
  MASK(args) {
    const { xlen } = args.walk;
    const ends = [args.within(0, 0, xlen - 1), args.within(1, 0, xlen - 1)];
    return computed(bitsOf(xlen), "MASK", ends);
  },
  MULS: (args) => signedOperation(args, true),
  DIVS: (args) => signedOperation(args, false),
  MODS: (args) => signedOperation(args, false),
  undefined(args) {
    // Either arm of a test of it may be what a real machine does.
    const shape = args.value(0);
    return isSized(shape) ? { ...anyOf(shape), parts: shape.parts } : shape;
  },
  copy: (args) => args.value(0),
  length(args) {
    const shape = args.value(0);
    const { width } =
      shape.kind === "list" ? UNKNOWN : sizedShape(shape, args.walk, args.path, args.call.span);
    return width === undefined ? computed(INTEGER, "length", [shape]) : exactly(width);
  },
  len: (args) => computed(INTEGER, "len", args.all()),
  bit_length: (args) => computed(INTEGER, "bit_length", args.all("exact")),
  pow: (args) => computed(INTEGER, "pow", args.all("exact")),
  min: (args) => extreme(args, least),
  max: (args) => extreme(args, most),
  abs(args) {
    const source = args.number(0);
    const type = source.kind === "bits" || source.kind === "unknown" ? source : INTEGER;
    return computed(type, "abs", [source]);
  },
  range: aList,
  enumerate: aList,
  reversed: aList,
  step_by: aList,
  terms: aList,
  assigned: () => anyOf(BIT),
  MEM(args) {
    const { width, kind } = args.number(0);
    const { xlen } = args.walk.spec.widths;
    if (kind === "bits" && width !== undefined && width > xlen) {
      const message = `an address has ${xlen} bits, but this has ${width}: the high bits are lost`;
      args.walk.findings.push(
        warning("truncation", message, (args.call.args[0] ?? args.call).span),
      );
    }
    const size = args.size(1, 1, LIMITS.width / 8);
    return { shape: anyOf(bitsOf(size === undefined ? undefined : size * 8)), takes: "exact" };
  },
  trap(args) {
    args.all();
    args.path.hasEnded = true;
    return anyOf();
  },
};

/** The result of a built-in. Nothing is assumed about one that has no rule here. */
export function builtinSpot(call: Call, walk: Walk, path: Path): Spot {
  const args = new Arguments(call, walk, path);
  const result = RULES[call.callee.name]?.(args) ?? anyOf(UNKNOWN, args.all());
  return "takes" in result ? result : { shape: result, takes: "never" };
}
