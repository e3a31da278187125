import type { Expression, Index, Member, Slice } from "../syntax/ast.js";
import { fail } from "../text/diagnostic.js";
import { textOf, type Span } from "../text/source.js";
import { locateCall } from "./call.js";
import type { Frame } from "./frame.js";
import { placeNamed } from "./names.js";
import {
  BitsPlace,
  Constant,
  doubtful,
  ItemPlace,
  LanesPlace,
  MemberPlace,
  type Place,
} from "./place.js";
import { pickRegister } from "./pick-register.js";
import { FilePlace, PackedPlace, RegisterPlace } from "./state-places.js";
import { asNumeric, asSized, isNumeric, type Value } from "./value.js";

/** The place that an expression names. Any other expression gives a place that cannot be assigned. */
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
        return pickRegister(file, expression.index, frame, expression.span);
      file.read();
      return fail("wrong-kind", `${file.label()} is not a file of registers`, expression.base.span);
    }
    case "group":
      return locate(expression.inner, frame);
    default:
      return new Constant(frame.evaluate(expression), expression.span);
  }
}

/** The key under which a map keeps a value. */
export function keyOf(value: Value, span: Span): string {
  return value.kind === "text" ? value.text : String(asNumeric(value, span).value);
}

function locateIndex({ base: baseExpression, index, span }: Index, frame: Frame): Place {
  const base = locate(baseExpression, frame);
  if (base instanceof FilePlace) return pickRegister(base, index, frame, span);
  if (base instanceof RegisterPlace && index.kind === "name" && !frame.locals.has(index.name)) {
    if (base.register.fields.has(index.name.toLowerCase())) return base.member(index.name, span);
  }
  const whole = base.element ? undefined : base.read();
  const selector = frame.evaluate(index, "exact");
  let place: Place;
  if (whole?.kind === "table") place = new MemberPlace(base, keyOf(selector, index.span), span);
  else {
    const number = asNumeric(selector, index.span);
    if (base.element) place = base.element(number, 0n, span);
    else if (whole?.kind === "list") place = new ItemPlace(base, number.value, span);
    else
      place = bitsOf(
        base,
        whole ?? base.read(),
        number.value,
        number.value,
        frame,
        index.span,
        span,
      );
  }
  return isNumeric(selector) && selector.marks !== 0n ? doubtful(place) : place;
}

function locateSlice({ base: baseExpression, first, last, span }: Slice, frame: Frame): Place {
  const base = locate(baseExpression, frame);
  const whole = base.read();
  const from = asNumeric(frame.evaluate(first, "exact"), first.span);
  const to = asNumeric(frame.evaluate(last, "exact"), last.span);
  const bounds = { source: span.source, start: first.span.start, end: last.span.end };
  const place = bitsOf(base, whole, from.value, to.value, frame, bounds, span);
  return from.marks !== 0n || to.marks !== 0n ? doubtful(place) : place;
}

/** Rule slices: both ends are included, and a bit that is not there is an error. */
function bitsOf(
  base: Place,
  whole: Value,
  first: bigint,
  last: bigint,
  frame: Frame,
  bounds: Span,
  span: Span,
): Place {
  const { xlen } = frame.context;
  const { width } = asSized(whole, xlen, base.span);
  const origin = base.origin();
  const [from, to] = [Number(first) - origin, Number(last) - origin];
  if (first > last) {
    fail(
      "slice-reversed",
      `bits ${first}:${last} run backwards`,
      bounds,
      "bit 0 is the most significant, and the lower number comes first",
    );
  }
  if (from < 0 || to >= width) {
    const name = textOf(base.span).replace(/^\((\w+)\)$/, "$1");
    const extent = width === 0 ? "has no bits" : `has bits ${origin}:${origin + width - 1}`;
    const size = to - from + 1;
    const hint =
      origin > 0 && first >= 0 && last < width
        ? `its bits are numbered from ${origin}: add ${origin}`
        : size > 1 && size <= width && to >= width
          ? `the low ${size} bits are [${origin + width - size}:${origin + width - 1}]`
          : undefined;
    if (first === last)
      fail("index-out-of-range", `bit ${first} is outside ${name}, which ${extent}`, bounds, hint);
    fail(
      "slice-out-of-range",
      `bits ${first}:${last} are outside ${name}, which ${extent}`,
      bounds,
      hint,
    );
  }
  return new BitsPlace(base, from, to, xlen, span);
}

function locateMember(
  { base: baseExpression, member: { name }, span }: Member,
  frame: Frame,
): Place {
  const base = locate(baseExpression, frame);
  const own = base.member?.(name, span);
  if (own) return own;
  const whole = base.exists() ? base.read() : undefined;
  const width = whole && isNumeric(whole) ? whole.tag?.lanes?.get(name) : undefined;
  if (!whole || !isNumeric(whole) || width === undefined) return new MemberPlace(base, name, span);
  const lane = (index: bigint, at: Span): Place => {
    const last = BigInt(whole.width - 1) - index * BigInt(width);
    return bitsOf(base, whole, last - BigInt(width - 1), last, frame, at, at);
  };
  return new LanesPlace(width, lane, span);
}
