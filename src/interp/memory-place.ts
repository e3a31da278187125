import { selected, swapBytes } from "../bits/arrange.js";
import type { Marked } from "../bits/bits.js";
import type { Spec } from "../spec/model.js";
import { hex } from "../text/numbers.js";
import type { Span } from "../text/source.js";
import type { Context } from "./frame.js";
import { ComputedPlace, type Place } from "./place.js";
import type { Sized } from "./value.js";
import { fitted } from "./widths.js";

/** A value, changed if the register that selects a mode is set. */
function inMode<N>(
  { spec, state, paths: { math } }: Context<N>,
  mode: keyof Spec["modes"],
  value: Marked<N>,
  changed: () => Marked<N>,
): Marked<N> {
  const register = spec.registers.get(spec.modes[mode] ?? "");
  const isSet = register ? math.isNonZero(state.read(register, math.zero).value) : math.zero;
  return isSet === math.zero ? value : selected(math, isSet, changed(), value);
}

/** Rule effective-address: XLEN bits, of which the high half is zero with short addresses. */
export function effectiveAddress<N>(context: Context<N>, address: Marked<N>): Sized<N> {
  const { vector } = context.paths.math;
  const { xlen } = context.spec.widths;
  const short = (): Marked<N> => vector(xlen / 2, address);
  return vector(xlen, inMode(context, "shortAddresses", vector(xlen, address), short));
}

export function memoryPlace<N>(
  context: Context<N>,
  given: Marked<N>,
  size: number,
  span: Span,
): Place<N> {
  const { paths } = context;
  const { math } = paths;
  const address = effectiveAddress(context, given).value;
  const inOrder = (value: Marked<N>): Sized<N> =>
    math.vector(
      8 * size,
      inMode(context, "bigEndian", value, () => swapBytes(math, value, size)),
    );
  const check = (isStore: boolean): void => {
    paths.record?.({ kind: "access", span, address, size, isStore });
    context.observer?.access?.(address, size, isStore);
    context.state.check(address, size);
  };
  return new ComputedPlace(paths, span, {
    label: () => `MEM(${hex(paths.example(address))}, ${size})`,
    held() {
      check(false);
      const contents = context.state.load(address, size);
      context.observer?.load?.(address, size, contents);
      return inOrder(contents);
    },
    write(contents) {
      const { value, marks } = inOrder(fitted(paths, contents, 8 * size, span));
      check(true);
      context.state.save({ when: math.one, address, size, value, marks });
    },
  });
}
