import type { Marked } from "../bits/bits.js";
import type { Integers } from "../bits/integers.js";
import { hasWidth, sized, UNSIZED, unsized } from "./value.js";
import type { Numeric, Sized, Unsized } from "./value.js";

/** Arithmetic on one kind of number, and the values that are made from it. */
export interface Numbers<N> extends Integers<N> {
  readonly defined: (value: N) => Marked<N>;
  /** The low `width` bits of a number. */
  readonly vector: (width: number, source: Marked<N>, kind?: Sized["kind"]) => Sized<N>;
  readonly integer: (value: N | bigint | number, marks?: N) => Unsized<N>;
  readonly field: (width: number | undefined, value: N) => Numeric<N>;
  /** One bit. */
  readonly truth: (condition: N | boolean, marks?: N) => Sized<N>;
  /** `UNSIZED` if it has none, not even that of the fields that it came from. */
  readonly widthOf: (number: Numeric<N>) => N;
}

export function numbersOf<N>(integers: Integers<N>): Numbers<N> {
  const { zero, one, of, wrap } = integers;
  const noWidth = of(UNSIZED);
  const defined = (value: N): Marked<N> => ({ value, marks: zero });
  const vector: Numbers<N>["vector"] = (width, { value, marks }, kind = "bits") =>
    sized(kind, width, {
      value: wrap(value, width),
      marks: marks === zero ? zero : wrap(marks, width),
    });
  const integer: Numbers<N>["integer"] = (value, marks = zero) =>
    unsized("integer", noWidth, { value: of(value), marks });
  return {
    ...integers,
    defined,
    vector,
    integer,
    field: (width, value) =>
      width === undefined ? integer(value) : vector(width, defined(value), "field"),
    truth(condition, marks = zero) {
      const value = typeof condition === "boolean" ? (condition ? one : zero) : condition;
      return sized("bits", 1, { value, marks });
    },
    widthOf: (number) => (hasWidth(number) ? of(number.width) : number.nominal),
  };
}
