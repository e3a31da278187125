import { anyMarked } from "../bits/operations.js";
import type { Expression, Index, Member, Slice } from "../syntax/ast.js";
import { allExpressions } from "../syntax/walk.js";
import { error, fail, type Diagnostic } from "../text/diagnostic.js";
import { textOf, type Span } from "../text/source.js";
import { prepareCallPlace } from "./call.js";
import { interned } from "./code.js";
import type { Frame, Code, Preparer } from "./frame.js";
import { placeNamed } from "./names.js";
import { isNatural } from "./operators.js";
import { BitsPlace, ItemPlace, LanesPlace, MemberPlace } from "./part-places.js";
import type { Paths } from "./paths.js";
import { preparePick, type PickRegister } from "./pick-register.js";
import { Constant, doubtfulIf, type Place, type Run } from "./place.js";
import { hasField, isFile } from "./register-places.js";
import { asNumeric, hasWidth, isNumeric, NOTHING, type Sized, type Value } from "./value.js";
import { asSized } from "./widths.js";

/** The place that an expression names. Any other expression gives a place that cannot be assigned. */
export function preparePlace<N>(expression: Expression, prepare: Preparer<N>): Code<N, Place<N>> {
  const { span } = expression;
  switch (expression.kind) {
    case "name": {
      const name = interned(expression.name);
      return (frame) => placeNamed(name, span, frame);
    }
    case "index":
      return prepareIndex(expression, prepare);
    case "slice":
      return prepareSlice(expression, prepare);
    case "member":
      return prepareMember(expression, prepare);
    case "call":
      return prepareCallPlace(expression, prepare);
    case "braced": {
      const [base, pick] = [
        prepare.locate(expression.base),
        preparePick(expression.index, span, prepare),
      ];
      return (frame) => {
        const file = base(frame).file();
        if (isFile(file)) return pick(file, frame);
        file.read();
        return fail(
          "wrong-kind",
          `${file.label()} is not a file of registers`,
          expression.base.span,
        );
      };
    }
    case "group":
      return prepare.locate(expression.inner);
    default: {
      const value = prepare.evaluate(expression);
      return (frame) => new Constant(frame.paths, value(frame), span);
    }
  }
}

/** The key under which a map keeps a value. */
export function keyOf<N>(paths: Paths<N>, value: Value<N>, span: Span): string {
  if (value.kind === "text") return value.text;
  return String(paths.known(asNumeric(value, span).value, span));
}

/** A call in an index may change what is indexed, which must then be read again. */
function mayChange(...indices: Expression[]): boolean {
  return indices.some((index) => allExpressions(index).some(({ kind }) => kind === "call"));
}

function prepareIndex<N>(
  { base: expression, index, span }: Index,
  prepare: Preparer<N>,
): Code<N, Place<N>> {
  const { math } = prepare;
  const [baseIn, selectorIn] = [prepare.locate(expression), prepare.evaluate(index, "exact")];
  const site = { bounds: index.span, span, mayChange: mayChange(index) };
  const name = index.kind === "name" ? index.name : undefined;
  let pick: PickRegister<N> | undefined;
  return (frame) => {
    const base = baseIn(frame);
    if (isFile(base)) return (pick ??= preparePick(index, span, prepare))(base, frame);
    if (name !== undefined && hasField(base, name) && !frame.locals.get(name))
      return base.member(name, span);
    const whole = base.element ? NOTHING : base.read();
    const selector = selectorIn(frame);
    let place: Place<N>;
    if (whole.kind === "table")
      place = new MemberPlace(base, keyOf(frame.paths, selector, site.bounds), span);
    else {
      const number = asNumeric(selector, site.bounds);
      if (base.element) place = base.element(number, math.zero, span);
      else if (whole.kind === "list") place = new ItemPlace(base, number.value, span);
      else place = bitsOf(base, whole, number.value, number.value, frame, site);
    }
    return isNumeric(selector) ? doubtfulIf(anyMarked(math, selector), place) : place;
  };
}

function prepareSlice<N>(
  { base: expression, first, last, span }: Slice,
  prepare: Preparer<N>,
): Code<N, Place<N>> {
  const baseIn = prepare.locate(expression);
  const [firstIn, lastIn] = [prepare.evaluate(first, "exact"), prepare.evaluate(last, "exact")];
  const [firstSpan, lastSpan] = [first.span, last.span];
  const bounds = { source: span.source, start: firstSpan.start, end: lastSpan.end };
  const site = { bounds, span, mayChange: mayChange(first, last) };
  return (frame) => {
    const base = baseIn(frame);
    const whole = base.read();
    const from = asNumeric(firstIn(frame), firstSpan);
    const to = asNumeric(lastIn(frame), lastSpan);
    return doubtfulIf(
      anyMarked(frame.math, from, to),
      bitsOf(base, whole, from.value, to.value, frame, site),
    );
  };
}

/** Where some bits are picked in the text. */
interface Site {
  readonly bounds: Span;
  readonly span: Span;
  readonly mayChange: boolean;
}

/** Rule slices: both ends are included, and a bit that is not there is an error. */
function bitsOf<N>(
  base: Place<N>,
  value: Value<N>,
  first: N,
  last: N,
  frame: Frame<N>,
  site: Site,
): Place<N> {
  const { paths, math, context } = frame;
  const whole = asSized(paths, value, context, base.span);
  const origin = base.origin();
  const from = math.toNumber(first) - origin;
  const to = math.toNumber(last) - origin;
  const run =
    from >= 0 && from <= to && to < whole.width
      ? { shift: math.of(whole.width - 1 - to), width: to - from + 1 }
      : checkedRun(base, whole.width, first, last, site.bounds);
  return new BitsPlace(
    base,
    run,
    context,
    site.span,
    undefined,
    site.mayChange ? undefined : whole,
  );
}

/** For ends that are not known, or are wrong. */
function checkedRun<N>(base: Place<N>, width: number, first: N, last: N, bounds: Span): Run<N> {
  const { paths } = base;
  const { math } = paths;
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
  return {
    shift: paths.narrowed(math.subtract(end, last), Math.max(0, width - size)),
    width: size,
  };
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

function prepareMember<N>(
  { base: expression, member, span }: Member,
  prepare: Preparer<N>,
): Code<N, Place<N>> {
  const [baseIn, name] = [prepare.locate(expression), interned(member.name)];
  return (frame) => {
    const base = baseIn(frame);
    const own = base.member?.(name, span);
    if (own) return own;
    const whole = base.exists() ? base.read() : NOTHING;
    const width = isNumeric(whole) ? whole.tag?.lanes?.get(name) : undefined;
    return isNumeric(whole) && hasWidth(whole) && width !== undefined
      ? lanesOf(base, whole, width, frame, span)
      : new MemberPlace(base, name, span);
  };
}

function lanesOf<N>(
  base: Place<N>,
  whole: Sized<N>,
  width: number,
  frame: Frame<N>,
  span: Span,
): Place<N> {
  const { math } = frame;
  const lane = (index: N, at: Span): Place<N> => {
    const last = math.subtract(math.of(whole.width - 1), math.multiply(index, math.of(width)));
    const site = { bounds: at, span: at, mayChange: true };
    return bitsOf(base, whole, math.subtract(last, math.of(width - 1)), last, frame, site);
  };
  return new LanesPlace(frame.paths, width, lane, span);
}
