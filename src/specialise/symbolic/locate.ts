// src/interp/locate.ts on terms.
import type { Expression, Index, Member, Slice } from "../../syntax/ast.js";
import type { Term } from "../ir/ir.js";
import { constant, ONE, ZERO } from "../ir/make.js";
import * as t from "../ir/terms.js";
import { locateCall, pickRegister } from "./call.js";
import type { Frame } from "./frame.js";
import { anyMarked } from "./marked.js";
import { placeNamed } from "./names.js";
import {
  BitsPlace,
  Constant,
  doubtfulIf,
  ItemPlace,
  LanesPlace,
  MemberPlace,
  type Place,
} from "./place.js";
import type { Site } from "./site.js";
import { FilePlace, narrowed, PackedPlace, RegisterPlace } from "./state-places.js";
import { asNumeric, asSized, hasWidth, isNumeric, type Value } from "./value.js";

export function locate(expression: Expression, frame: Frame): Place {
  switch (expression.kind) {
    case "name":
      return placeNamed(expression, frame);
    case "index":
      return locateIndex(expression, frame);
    case "slice":
      return locateSlice(expression, frame);
    case "member":
      return locateMember(expression, frame);
    case "call":
      return locateCall(expression, frame);
    case "braced": {
      const base = placeNamed(expression.base, frame);
      const file = base instanceof PackedPlace ? base.file : base;
      if (file instanceof FilePlace)
        return pickRegister(file, expression.index, frame, frame.at(expression.span));
      file.read();
      return frame.at(expression.base.span).fail("wrong-kind");
    }
    case "group":
      return locate(expression.inner, frame);
    default:
      return new Constant(frame.evaluate(expression), frame.at(expression.span));
  }
}

/** The key under which a map keeps a value. */
export function memberKey(value: Value, at: Site): string {
  return value.kind === "text" ? value.text : String(at.known(asNumeric(value, at).value));
}

function locateIndex({ base: baseExpression, index, span }: Index, frame: Frame): Place {
  const [base, at, inner] = [locate(baseExpression, frame), frame.at(span), frame.at(index.span)];
  if (base instanceof FilePlace) return pickRegister(base, index, frame, at);
  if (base instanceof RegisterPlace && index.kind === "name" && !frame.own(index.name)) {
    if (base.register.fields.has(index.name.toLowerCase())) return base.member(index.name, at);
  }
  const whole = base.element ? undefined : base.read();
  const selector = frame.evaluate(index, "exact");
  let place: Place;
  if (whole?.kind === "table") place = new MemberPlace(base, memberKey(selector, inner), at);
  else {
    const number = asNumeric(selector, inner);
    if (base.element) place = base.element(number, ZERO, at);
    else if (whole?.kind === "list") place = new ItemPlace(base, number.value, at);
    else place = bitsOf(base, whole ?? base.read(), number.value, number.value, frame, inner, at);
  }
  return isNumeric(selector) ? doubtfulIf(anyMarked(selector), place) : place;
}

function locateSlice({ base: baseExpression, first, last, span }: Slice, frame: Frame): Place {
  const base = locate(baseExpression, frame);
  const whole = base.read();
  const from = asNumeric(frame.evaluate(first, "exact"), frame.at(first.span));
  const to = asNumeric(frame.evaluate(last, "exact"), frame.at(last.span));
  const bounds = frame.at({ source: span.source, start: first.span.start, end: last.span.end });
  const place = bitsOf(base, whole, from.value, to.value, frame, bounds, frame.at(span));
  return doubtfulIf(anyMarked(from, to), place);
}

/** Rule slices. */
function bitsOf(
  base: Place,
  whole: Value,
  first: Term,
  last: Term,
  frame: Frame,
  bounds: Site,
  at: Site,
): Place {
  const { xlen, paths } = frame.context;
  const { width } = asSized(whole, xlen, base.at);
  const [origin, extent] = [base.origin(), t.subtract(last, first)];
  const end = constant(origin + width - 1);
  bounds.require(t.not(t.less(extent, ZERO)), "slice-reversed");
  const isInside = t.and(t.not(t.less(first, constant(origin))), t.not(t.less(end, last)));
  if (isInside !== ONE) {
    bounds.require(t.or(isInside, t.isNonZero(extent)), "index-out-of-range");
    bounds.require(isInside, "slice-out-of-range");
    paths.facts.learn(extent, 0n, BigInt(width - 1));
  }
  const size = Number(bounds.known(extent)) + 1;
  const shift = narrowed(t.subtract(end, last), 0, Math.max(0, width - size), at);
  return new BitsPlace(base, { shift, width: size }, xlen, at);
}

function locateMember({ base: expression, member: { name }, span }: Member, frame: Frame): Place {
  const [base, at] = [locate(expression, frame), frame.at(span)];
  const own = base.member?.(name, at);
  if (own) return own;
  const whole = base.exists() ? base.read() : undefined;
  const width = whole && isNumeric(whole) ? whole.tag?.lanes?.get(name) : undefined;
  if (!whole || !isNumeric(whole) || !hasWidth(whole) || width === undefined)
    return new MemberPlace(base, name, at);
  const lane = (index: Term, site: Site): Place => {
    const last = t.subtract(constant(whole.width - 1), t.multiply(index, constant(width)));
    return bitsOf(base, whole, t.subtract(last, constant(width - 1)), last, frame, site, site);
  };
  return new LanesPlace(width, lane, at);
}
