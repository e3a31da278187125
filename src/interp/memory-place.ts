import { selected, swapBytes, concatenate } from "../bits/arrange.js";
import type { Bits, Marked } from "../bits/bits.js";
import { type Spec, MAX_XLEN } from "../spec/model.js";
import { hex } from "../text/numbers.js";
import type { Span } from "../text/source.js";
import type { Context } from "./frame.js";
import { ComputedPlace, type Place } from "./place.js";
import { noteUndefined } from "./undefined.js";
import type { Sized } from "./value.js";
import { fitted } from "./widths.js";

function isIn<N>({ spec, state, paths: { math } }: Context<N>, mode: keyof Spec["modes"]): N {
  const register = spec.registers.get(spec.modes[mode] ?? "");
  return register ? math.isNonZero(state.read(register, math.zero).value) : math.zero;
}

/** A value, changed if the register that selects a mode is set. */
function inMode<N>(
  context: Context<N>,
  mode: keyof Spec["modes"],
  value: Marked<N>,
  changed: () => Marked<N>,
): Marked<N> {
  const [{ math }, isSet] = [context.paths, isIn(context, mode)];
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
  const check = (at: N, bytes: number, isStore: boolean): void => {
    paths.record?.({ kind: "access", span, address: at, size: bytes, isStore });
    context.observer?.access?.(at, bytes, isStore);
    context.state.check(at, bytes);
  };
  return new ComputedPlace(paths, span, {
    label: () => `MEM(${hex(paths.example(address))}, ${size})`,
    held() {
      let loaded: Bits<N> | undefined;
      for (const { at, bytes } of piecesOf(context, address, size, span)) {
        check(at, bytes, false);
        const piece = { width: 8 * bytes, ...context.state.load(at, bytes) };
        context.observer?.load?.(at, bytes, piece);
        loaded = loaded ? concatenate(math, piece, loaded) : piece;
      }
      return inOrder(loaded ?? math.defined(math.zero));
    },
    write(contents) {
      const whole = inOrder(fitted(paths, contents, 8 * size, span));
      const pieces = piecesOf(context, address, size, span);
      for (const { at, bytes } of pieces) check(at, bytes, true);
      for (const [place, { at, bytes }] of pieces.entries()) {
        const part = (all: N): N =>
          bytes === size ? all : math.extract(all, math.of(8 * place), 8);
        const [value, marks] = [part(whole.value), part(whole.marks)];
        context.state.save({ when: math.one, address: at, size: bytes, value, marks });
      }
    },
  });
}

/** An access is whole, unless it runs past the last address. Its bytes then wrap to 0, though for short addresses manuals differ. */
function piecesOf<N>(
  context: Context<N>,
  address: N,
  size: number,
  span: Span,
): { at: N; bytes: number }[] {
  const [{ paths }, { xlen }] = [context, context.spec.widths];
  const { math } = paths;
  const isShort = size > 1 ? isIn(context, "shortAddresses") : math.zero;
  const runsPast = (bits: number): N =>
    math.less(math.of((1n << BigInt(bits)) - BigInt(size)), address);
  const wrapped = (bits: number): { at: N; bytes: number }[] =>
    Array.from({ length: size }, (_, place) => ({
      at: math.wrap(math.add(address, math.of(place)), bits),
      bytes: 1,
    }));
  if (isShort !== math.zero && paths.decide(math.and(isShort, runsPast(xlen / 2)))) {
    noteUndefined(context, span);
    return wrapped(xlen / 2);
  }
  // Memory itself wraps only at the widest address.
  return xlen < MAX_XLEN && paths.decide(runsPast(xlen))
    ? wrapped(xlen)
    : [{ at: address, bytes: size }];
}
