import { ONE_PATH } from "../../interp/known/one-path.js";
import { ones } from "../../bits/bits.js";
import { fitted } from "../../interp/widths.js";
import { isDeclaringSlice } from "../../interp/shapes.js";
import type { Assignment, Expression } from "../../syntax/ast.js";
import { LIMITS } from "../../text/limits.js";
import { count } from "../../text/numbers.js";
import { textOf, type Span } from "../../text/source.js";
import { rootName } from "../code/footprint.js";
import { fault, replacement, warning } from "../finding.js";
import { constant } from "./linear.js";
import { lookUp } from "./names.js";
import type { Path } from "./path.js";
import { asNumber, probe, resultOf, settledShape } from "./probe.js";
import { anyOf, bitsOf, isSized, shaped, UNKNOWN, type Shape } from "./shape.js";
import type { Spot, Walk } from "./walk.js";

export function executeAssignment(statement: Assignment, walk: Walk, path: Path): void {
  const { target, combine, isAddress, value: right, span } = statement;
  const source: Expression = combine
    ? { kind: "binary", operator: combine, left: target, right, span }
    : right;
  const value = walk.walker.infer(source, walk, path);
  const { xlen } = walk.spec.widths;
  if (isAddress) suspectCut(value, xlen, target.span, span, walk, path);
  assign(target, isAddress ? anyOf(bitsOf(xlen), [value]) : value, span, walk, path);
}

export function assign(target: Expression, value: Shape, span: Span, walk: Walk, path: Path): void {
  if (target.kind === "list") {
    const { items } = value;
    const isMatched = !items || items.length === target.items.length;
    if (!isMatched) {
      const message = `${items.length} values cannot go into ${target.items.length} places`;
      walk.findings.push(fault("wrong-kind", message, target.span));
    }
    for (const [at, item] of target.items.entries())
      assign(item, (isMatched && items?.[at]) || anyOf(UNKNOWN, [value]), span, walk, path);
    return;
  }
  declareByPart(target, walk, path);
  const spot: Spot =
    target.kind === "name"
      ? (lookUp(target.name, walk, path) ?? { shape: value, takes: "local", local: target.name })
      : walk.walker.locate(target, walk, path);
  if (spot.takes === "local" && spot.local !== undefined) {
    setLocal(spot.local, value, walk, path);
    walk.observe?.(target, path.locals.get(spot.local) ?? value);
    return;
  }
  walk.observe?.(target, spot.shape);
  store(spot, target, value, span, walk, path);
  if (spot.state !== undefined) path.overwrite(spot.state);
  const old = spot.local === undefined ? undefined : lookUp(spot.local, walk, path)?.shape;
  if (spot.local === undefined || !old) return;
  const isWhole = spot.takes === "exact" && spot.shape.width === old.width;
  const type = old.kind === "extension" || old.kind === "integer" ? UNKNOWN : old;
  path.locals.set(
    spot.local,
    isWhole ? resultOf(type, "cut", [value], path, value.form) : anyOf(type, [old, value]),
  );
}

export function setLocal(name: string, value: Shape, walk: Walk, path: Path): void {
  const declared = path.declared.get(name);
  path.locals.set(
    name,
    declared === undefined
      ? settledShape(value, walk, path)
      : resultOf(declared, "cut", [value], path, value.form),
  );
}

/** `x[0:n] <- e` and `x.member <- e` make `x`, if it has no value yet. */
function declareByPart(target: Expression, walk: Walk, path: Path): void {
  const root = rootName(target);
  if (!root || root === target || lookUp(root.name, walk, path)) return;
  let inner = target;
  while (inner.kind === "member") inner = inner.base;
  if (inner === root) path.locals.set(root.name, anyOf());
  if (!isDeclaringSlice(target)) return;
  const last = path.valueOf(walk.walker.infer(target.last, walk, path, "exact").form);
  const width =
    last === undefined || last < 0n || last >= LIMITS.width ? undefined : Number(last) + 1;
  path.locals.set(root.name, shaped(bitsOf(width), constant(0)));
}

function store(
  spot: Spot,
  target: Expression,
  given: Shape,
  span: Span,
  walk: Walk,
  path: Path,
): void {
  const {
    takes,
    shape: { width },
  } = spot;
  if (takes === "never" || spot.file) {
    walk.findings.push(
      fault("not-assignable", `${textOf(target.span)} cannot be assigned`, target.span),
    );
    return;
  }
  if (takes === "any" || width === undefined) return;
  if (given.kind === "text" && takes === "exact" && spot.state !== undefined) {
    // The book gives some values of a register's fields in words.
    const message = `${textOf(target.span)} holds bits, so code that gives it text cannot run`;
    walk.findings.push(warning("wrong-kind", message, span));
    return;
  }
  const value = asNumber(given, walk, span);
  if (takes === "cut") return suspectCut(value, width, target.span, span, walk, path);
  if (takes === "count" && path.range(value.form).low <= ones(width)) return;
  if (value.kind !== "bits" || value.width === undefined || value.width === width) {
    probe(walk, path, [value], (sample) => fitted(ONE_PATH, sample, width, target.span));
    return;
  }
  const size = target.kind === "call" ? target.args[1] : undefined;
  const canResize = size?.kind === "number" && value.width % 8 === 0;
  const message = `${textOf(target.span)} holds ${count(width, "bit")}, but the value has ${value.width}`;
  const fix = canResize
    ? {
        ...replacement(size.span, String(value.width / 8)),
        title: `store ${count(value.width / 8, "byte")}`,
      }
    : undefined;
  walk.findings.push(fault("width-mismatch", message, span, { fix }));
}

/** A register takes a value of any width, which hides a miscount. */
function suspectCut(
  value: Shape,
  width: number,
  target: Span,
  span: Span,
  walk: Walk,
  path: Path,
): void {
  const name = textOf(target);
  const known = path.valueOf(value.form);
  if (value.kind === "integer" && known !== undefined && known > ones(width)) {
    const message = `${known} does not fit in ${name}, which has ${count(width, "bit")}`;
    walk.findings.push(warning("truncation", message, span));
  }
  if (!isSized(value) || value.width === undefined || value.width === width) return;
  const sizes = `${name} has ${count(width, "bit")}, but the value has ${value.width}`;
  if (value.width > width && (value.parts || path.range(value.form).high > ones(width))) {
    const hints = [`to keep the low bits, say so with a slice or EXTZ(x, ${width})`];
    walk.findings.push(warning("truncation", `${sizes}: the high bits are lost`, span, { hints }));
  } else if (value.width < width && value.parts && isPadded(value.parts, value.width, width, path))
    walk.findings.push(warning("short-value", `${sizes}: zeros fill the rest`, span));
}

/** Whether a concatenation was meant to fill the register: it nearly does, or it starts with padding. */
function isPadded(
  [first, second]: readonly Shape[],
  size: number,
  width: number,
  path: Path,
): boolean {
  return (
    size > width / 2 ||
    (!!first && !!second && (first.width ?? 0) > 1 && path.valueOf(first.form) !== undefined)
  );
}
