import { anyMarked } from "../bits/operations.js";
import type { Expression, Index, Member, Slice } from "../syntax/ast.js";
import { error, fail, type Diagnostic } from "../text/diagnostic.js";
import { textOf, type Span } from "../text/source.js";
import { locateCall } from "./call.js";
import type { Frame } from "./frame.js";
import { placeNamed } from "./names.js";
import { isNatural } from "./operators.js";
import { BitsPlace, ItemPlace, LanesPlace, MemberPlace } from "./part-places.js";
import type { Paths } from "./paths.js";
import { pickRegister } from "./pick-register.js";
import { Constant, doubtfulIf, type Place } from "./place.js";
import { hasField, isFile } from "./register-places.js";
import { asNumeric, hasWidth, isNumeric, NOTHING, type Value } from "./value.js";
import { asSized } from "./widths.js";

/** The place that an expression names. Any other expression gives a place that cannot be assigned. */
export function locate<N>(expression: Expression, frame: Frame<N>): Place<N> {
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
      const file = placeNamed(expression.base, frame).file();
      if (isFile(file)) return pickRegister(file, expression.index, frame, expression.span);
      file.read();
      return fail("wrong-kind", `${file.label()} is not a file of registers`, expression.base.span);
    }
    case "group":
      return locate(expression.inner, frame);
    default:
      return new Constant(frame.paths, frame.evaluate(expression), expression.span);
  }
}

/** The key under which a map keeps a value. */
export function keyOf<N>(paths: Paths<N>, value: Value<N>, span: Span): string {
  if (value.kind === "text") return value.text;
  return String(paths.known(asNumeric(value, span).value, span));
}

function locateIndex<N>({ base: expression, index, span }: Index, frame: Frame<N>): Place<N> {
  const { paths, math } = frame;
  const base = locate(expression, frame);
  if (isFile(base)) return pickRegister(base, index, frame, span);
  if (index.kind === "name" && hasField(base, index.name) && !frame.locals.get(index.name))
    return base.member(index.name, span);
  const whole = base.element ? NOTHING : base.read();
  const selector = frame.evaluate(index, "exact");
  let place: Place<N>;
  if (whole.kind === "table")
    place = new MemberPlace(base, keyOf(paths, selector, index.span), span);
  else {
    const number = asNumeric(selector, index.span);
    if (base.element) place = base.element(number, math.zero, span);
    else if (whole.kind === "list") place = new ItemPlace(base, number.value, span);
    else place = bitsOf(base, whole, number.value, number.value, frame, index.span, span);
  }
  return isNumeric(selector) ? doubtfulIf(anyMarked(math, selector), place) : place;
}

function locateSlice<N>({ base: expression, first, last, span }: Slice, frame: Frame<N>): Place<N> {
  const base = locate(expression, frame);
  const whole = base.read();
  const from = asNumeric(frame.evaluate(first, "exact"), first.span);
  const to = asNumeric(frame.evaluate(last, "exact"), last.span);
  const bounds = { source: span.source, start: first.span.start, end: last.span.end };
  const place = bitsOf(base, whole, from.value, to.value, frame, bounds, span);
  return doubtfulIf(anyMarked(frame.math, from, to), place);
}

/** Rule slices: both ends are included, and a bit that is not there is an error. */
function bitsOf<N>(
  base: Place<N>,
  whole: Value<N>,
  first: N,
  last: N,
  { paths, math, context }: Frame<N>,
  bounds: Span,
  span: Span,
): Place<N> {
  const { width } = asSized(paths, whole, context.xlen, base.span);
  const [origin, extent] = [base.origin(), math.subtract(last, first)];
  const end = math.of(origin + width - 1);
  const isInside = math.not(math.or(math.less(first, math.of(origin)), math.less(end, last)));
  const isInOrder = isNatural(math, extent);
  if (isInside !== math.one || isInOrder !== math.one) {
    const ends = (): Ends => [paths.example(first), paths.example(last)];
    paths.require(isInOrder, () => reversed(ends(), bounds));
    paths.require(math.or(isInside, math.isNonZero(extent)), () =>
      outside("index-out-of-range", base, width, ends(), bounds),
    );
    paths.require(isInside, () => outside("slice-out-of-range", base, width, ends(), bounds));
    paths.learn(extent, 0n, BigInt(width - 1));
  }
  const size = Number(paths.known(extent, bounds)) + 1;
  const shift = paths.narrowed(math.subtract(end, last), Math.max(0, width - size));
  return new BitsPlace(base, { shift, width: size }, context, span);
}

type Ends = readonly [first: bigint, last: bigint];

function reversed([first, last]: Ends, bounds: Span): Diagnostic {
  const hint = "bit 0 is the most significant, and the lower number comes first";
  return error("slice-reversed", `bits ${first}:${last} run backwards`, bounds, hint);
}

function outside<N>(
  code: "index-out-of-range" | "slice-out-of-range",
  base: Place<N>,
  width: number,
  [first, last]: Ends,
  bounds: Span,
): Diagnostic {
  const [origin, size] = [base.origin(), Number(last - first) + 1];
  const end = origin + width - 1;
  const name = textOf(base.span).replace(/^\((\w+)\)$/, "$1");
  const subject = code === "index-out-of-range" ? `bit ${first} is` : `bits ${first}:${last} are`;
  const extent = width === 0 ? "has no bits" : `has bits ${origin}:${end}`;
  const hint =
    origin > 0 && first >= 0 && last < width
      ? `its bits are numbered from ${origin}: add ${origin}`
      : size > 1 && size <= width && last > end
        ? `the low ${size} bits are [${end - size + 1}:${end}]`
        : undefined;
  return error(code, `${subject} outside ${name}, which ${extent}`, bounds, hint);
}

function locateMember<N>(
  { base: expression, member: { name }, span }: Member,
  frame: Frame<N>,
): Place<N> {
  const { math } = frame;
  const base = locate(expression, frame);
  const own = base.member?.(name, span);
  if (own) return own;
  const whole = base.exists() ? base.read() : NOTHING;
  const width = isNumeric(whole) ? whole.tag?.lanes?.get(name) : undefined;
  if (!isNumeric(whole) || !hasWidth(whole) || width === undefined)
    return new MemberPlace(base, name, span);
  const lane = (index: N, at: Span): Place<N> => {
    const last = math.subtract(math.of(whole.width - 1), math.multiply(index, math.of(width)));
    return bitsOf(base, whole, math.subtract(last, math.of(width - 1)), last, frame, at, at);
  };
  return new LanesPlace(frame.paths, width, lane, span);
}
