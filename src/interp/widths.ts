// How a value gets a width, or is made to suit one.
import { ones } from "../bits/bits.js";
import type { Spec } from "../spec/model.js";
import { error, fail } from "../text/diagnostic.js";
import { LIMITS } from "../text/limits.js";
import { count } from "../text/numbers.js";
import type { Span } from "../text/source.js";
import type { Paths } from "./paths.js";
import { annotated, asNumeric, hasWidth, UNSIZED } from "./value.js";
import type { Numeric, Sized, Unsized, Value } from "./value.js";

export const TOO_WIDE = `a value may have at most ${LIMITS.width} bits`;

export function requireWidth(width: number | bigint, span: Span): number {
  return width > LIMITS.width ? fail("limit", TOO_WIDE, span) : Number(width);
}

/** Where a value is used. `xlen` is the spec's own, or in an element that element's width. */
interface Setting {
  readonly spec: Spec;
  readonly xlen: number;
}

/** Rule extension-width: where nothing else gives an extension a width, XLEN does. */
export function settled<N>(
  paths: Paths<N>,
  number: Numeric<N>,
  { spec, xlen }: Setting,
  span?: Span,
): Numeric<N> {
  if (number.kind !== "extension") return number;
  const { math } = paths;
  const isWide = paths.decide(math.less(math.of(spec.widths.xlen), number.nominal));
  const width = isWide ? Number(paths.known(number.nominal, span)) : xlen;
  return annotated(math.vector(width, number), number.sum);
}

/** An integer as a field, if it still fits the fields that it came from. */
export function asField<N>(paths: Paths<N>, number: Unsized<N>, span: Span): Sized<N> | undefined {
  const { math } = paths;
  if (paths.decide(math.equal(number.nominal, math.of(UNSIZED)))) return undefined;
  const width = Number(paths.known(number.nominal, span));
  const fits = paths.decide(math.isWithin(number.value, 0, ones(width)));
  return fits ? math.vector(width, number, "field") : undefined;
}

/** A value whose bits are about to be counted, as in a slice or a concatenation. */
export function asSized<N>(
  paths: Paths<N>,
  value: Value<N>,
  setting: Setting,
  span: Span,
): Sized<N> {
  const number = settled(paths, asNumeric(value, span), setting, span);
  if (hasWidth(number)) return number;
  return (
    asField(paths, number, span) ??
    fail(
      "unsized-value",
      `the number ${paths.example(number.value)} has no width`,
      span,
      "write it with 0b or 0x, or assign it to a slice such as x[0:7]",
      "an operand takes its width from an encoding table, or from its signature, as in imm:4",
    )
  );
}

/** Rule slice-assignment: bits must have the place's width, and a number must fit it. */
export function fitted<N>(paths: Paths<N>, value: Value<N>, width: number, span: Span): Sized<N> {
  const number = asNumeric(value, span);
  if (number.kind === "bits") {
    if (number.width === width) return number;
    const message = `this holds ${count(width, "bit")}, but the value has ${number.width}`;
    fail("width-mismatch", message, span);
  }
  if (number.kind !== "extension") {
    paths.require(paths.math.fits(number.value, width), () => {
      const message = `${paths.example(number.value)} does not fit in ${count(width, "bit")}`;
      return error("value-out-of-range", message, span);
    });
  }
  return paths.math.vector(width, number);
}
