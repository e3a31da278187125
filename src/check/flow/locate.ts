import { ones } from "../../bits/bits.js";
import type { Register } from "../../spec/model.js";
import type { Expression, Index, Member } from "../../syntax/ast.js";
import { textOf, type Span } from "../../text/source.js";
import { nearest } from "../../text/suggest.js";
import { fault, respelling } from "../finding.js";
import { areBitsWithin, isWithin } from "./bounds.js";
import { locateCall } from "./call.js";
import { add, constant, keyOf, type Linear } from "./linear.js";
import { declaredShape, lookUp, memberInput, readName, registerSpot, stateSpot } from "./names.js";
import { bitsOfInput } from "./operators.js";
import type { Path } from "./path.js";
import { asNumber, sizedShape } from "./probe.js";
import { anyOf, bitsOf, computed, INTEGER, isSized, shaped, UNKNOWN, type Shape } from "./shape.js";
import type { Spot, Walk } from "./walk.js";

/** The spot that an expression names. It follows the interpreter's `locate`. */
export function locate(expression: Expression, walk: Walk, path: Path): Spot {
  const spot = spotOf(expression, walk, path);
  walk.observe?.(expression, spot.shape);
  return spot;
}

function spotOf(expression: Expression, walk: Walk, path: Path): Spot {
  switch (expression.kind) {
    case "name":
      return readName(expression, walk, path);
    case "group":
      return locate(expression.inner, walk, path);
    case "index":
      return locateIndex(expression, walk, path);
    case "slice": {
      const { base, first, last } = expression;
      const whole = locate(base, walk, path);
      const [from, to] = [boundOf(first, walk, path), boundOf(last, walk, path)];
      return locateBits(whole, base, [first, from], [last, to], walk, path);
    }
    case "member":
      return locateMember(expression, walk, path);
    case "braced": {
      const { file, packs, shape } = locate(expression.base, walk, path);
      const register = file ?? packs;
      if (register) return pickRegister(register, expression.index, walk, path);
      const { name, span } = expression.base;
      if (shape.kind !== "unknown")
        walk.findings.push(fault("wrong-kind", `${name} is not a file of registers`, span));
      return { shape: anyOf(UNKNOWN, [boundOf(expression.index, walk, path)]), takes: "any" };
    }
    case "call": {
      const [index, extra] = expression.args;
      const called = locateCall(expression, walk, path);
      if (called) return called;
      const { file } = stateSpot(expression.callee.name, walk, path) ?? {};
      if (file && index && !extra) return pickRegister(file, index, walk, path);
      const args = expression.args.map((arg) => locate(arg, walk, path).shape);
      return { shape: computed(UNKNOWN, expression.callee.name, args), takes: "any" };
    }
    default:
      return { shape: walk.walker.infer(expression, walk, path), takes: "never" };
  }
}

function boundOf(expression: Expression, walk: Walk, path: Path): Shape {
  return asNumber(walk.walker.infer(expression, walk, path, "exact"), walk, expression.span);
}

function pickRegister(file: Register, index: Expression, walk: Walk, path: Path): Spot {
  const { form } = walk.walker.infer(index, walk, path, "register");
  const last = (file.count ?? 1) - 1;
  const outside = isWithin(form, 0, last, path);
  if (outside !== true) {
    const message = `register ${outside} is outside ${file.name}, which has registers 0 to ${last}`;
    const isContents = path.range(form).high >= ones(walk.xlen - 1);
    const hints = isContents
      ? [`${textOf(index.span)} holds a register's contents, not its number`]
      : [];
    walk.findings.push(fault("index-out-of-range", message, index.span, { hints }));
  }
  return registerSpot(file, keyOf(form), path);
}

function locateIndex({ base, index }: Index, walk: Walk, path: Path): Spot {
  const whole = locate(base, walk, path);
  if (whole.file) return pickRegister(whole.file, index, walk, path);
  if (whole.register && index.kind === "name" && !path.locals.has(index.name)) {
    const named = namedBits(whole, index.name, path);
    if (named) return named;
    // A misspelt name of some bits says nothing of how many they are.
    if (!lookUp(index.name, walk, path))
      return { shape: locate(index, walk, path).shape, takes: "any", state: whole.state };
  }
  const { shape, local, state } = whole;
  if (whole.isLanes || shape.kind === "unknown" || shape.kind === "list") {
    const selector = walk.walker.infer(index, walk, path, "exact");
    const item = shape.items?.[Number(path.valueOf(selector.form) ?? -1)];
    const type = whole.isLanes ? shape : UNKNOWN;
    return { shape: item ?? computed(type, "item", [shape, selector]), takes: "any", local, state };
  }
  const bit = [index, boundOf(index, walk, path)] as const;
  return locateBits(whole, base, bit, bit, walk, path);
}

function locateBits(
  whole: Spot,
  base: Expression,
  [first, from]: readonly [Expression, Shape],
  [last, to]: readonly [Expression, Shape],
  walk: Walk,
  path: Path,
): Spot {
  const sized = sizedShape(whole.shape, walk, path, base.span);
  const { local, state, origin = 0 } = whole;
  const bounds = { base, first, last, from: from.form, to: to.form, origin, width: sized.width };
  if (!areBitsWithin(bounds, walk, path)) return { shape: anyOf(), takes: "any", local, state };
  const size = path.valueOf(add(to.form, from.form, -1n));
  const width = size === undefined ? undefined : Number(size) + 1;
  const shape = partOf(sized, add(to.form, constant(-origin)), width, path);
  // The bits of a value of unknown kind may be a field's, which fit more places than plain bits do.
  const takes = whole.takes === "never" ? "never" : isSized(sized) ? "exact" : "any";
  return { shape, takes, local, state };
}

/** `width` bits that end at bit `last`, counted from 0. */
function partOf(whole: Shape, last: Linear, width: number | undefined, path: Path): Shape {
  const type = isSized(whole) ? { kind: whole.kind, width } : UNKNOWN;
  const end = path.valueOf(last);
  if (end !== undefined && width !== undefined && whole.width !== undefined) {
    const [below, value] = [whole.width - 1 - Number(end), path.valueOf(whole.form)];
    if (width === whole.width) return shaped(type, whole.form);
    if (value !== undefined) return shaped(type, constant((value >> BigInt(below)) & ones(width)));
    const form = bitsOfInput(whole.form, below, width);
    if (form) return shaped(type, form);
  }
  const range = width === undefined || width > 256 ? undefined : { low: 0n, high: ones(width) };
  return computed(type, `slice ${width}`, [whole, shaped(INTEGER, last)], range);
}

function namedBits({ register, shape, state }: Spot, name: string, path: Path): Spot | undefined {
  const range = register?.fields.get(name.toLowerCase());
  if (!register || !range) return undefined;
  const part = partOf(shape, constant(range.last), range.last - range.first + 1, path);
  return register.holdsNumbers
    ? { shape: { ...part, kind: "field" }, takes: "count", state }
    : { shape: part, takes: "exact", state };
}

function locateMember({ base, member }: Member, walk: Walk, path: Path): Spot {
  const whole = locate(base, walk, path);
  const { register, local, state } = whole;
  const { name } = member;
  const named = namedBits(whole, name, path);
  if (named) return named;
  const lane = register?.lanes.get(name);
  if (lane) return { shape: anyOf(bitsOf(lane)), takes: "any", state, isLanes: true };
  if (register?.parts?.names.includes(name)) return { ...whole, shape: anyOf(whole.shape) };
  const declared = memberInput(walk.spec, textOf(base.span), name);
  if (declared) {
    const shape = declaredShape(`${keyOf(whole.shape.form)}.${name}`, declared, path);
    return { shape, takes: "any", local, state };
  }
  if (register) unknownMember(register, name, member.span, walk);
  else if (isPlainBits(whole, name, walk)) noMembers(base, member, walk);
  return { shape: computed(UNKNOWN, `.${name}`, [whole.shape]), takes: "any", local, state };
}

/** The parts of a register that the book names, with their widths. */
const BOOK_PARTS: ReadonlyMap<string, number> = new Map(
  Object.entries({ bit: 1, nibble: 4, byte: 8, hword: 16, word: 32, dword: 64, qword: 128 }),
);

/** An operand's contents have no members. Other bits may have been given some, out of sight. */
function isPlainBits({ shape, state }: Spot, name: string, walk: Walk): boolean {
  if (shape.kind !== "bits" || walk.unit.role !== "instruction" || walk.callers.length > 0)
    return false;
  const isAttribute = [...walk.spec.prefixes.values()].some(({ attributes }) =>
    attributes.has(name),
  );
  return !isAttribute && (BOOK_PARTS.has(name) || walk.fields?.has(state ?? "") === true);
}

function noMembers(base: Expression, { name, span }: Member["member"], walk: Walk): void {
  const [width, whole] = [BOOK_PARTS.get(name), textOf(base.span)];
  const slice = width === 1 ? "i" : `${width}*i : ${width}*i + ${(width ?? 0) - 1}`;
  const hints = width === undefined ? [] : [`its ${name} i is ${whole}[${slice}]`];
  const message = `a register's bits have no member ${name}`;
  walk.findings.push(fault("unknown-name", message, span, { hints }));
}

function unknownMember(register: Register, name: string, span: Span, walk: Walk): void {
  const known = [...register.fields.keys()].map((field) =>
    name === name.toLowerCase() ? field : field.toUpperCase(),
  );
  const meant = nearest(name, known) ?? known.find((field) => field.startsWith(name));
  const message = `${register.name} has no ${name}`;
  walk.findings.push(fault("unknown-name", message, span, respelling(span, meant)));
}
