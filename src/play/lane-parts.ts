// What one visit to an element adds to each row of the lanes.
import { bitLength, bits, ones, slice, type Bits, type Marked } from "../bits/bits.js";
import { hasWidth, type Numeric } from "../interp/value.js";
import { MAX_XLEN, type BitRange } from "../spec/model.js";
import { formatRange } from "../spec/pieces.js";
import { groupBy } from "../text/group-by.js";
import { ownBits, type Operand, type Operands } from "./operands.js";
import type { Origin, RegisterBits } from "./origins.js";
import { shownBits } from "./present.js";
import type { LanePart } from "./view.js";
import type { Call, LoopWrite, Timed, Visit } from "./visits.js";

export type TimedPart = Timed & LanePart;
export type TimedPlace = Timed & RegisterBits;

function nameOf({ register, number, first, last }: RegisterBits): string {
  const key = `${register.key ?? register.name}${register.count === undefined ? "" : number}`;
  return last - first + 1 === register.width ? key : `${key}[${formatRange({ first, last })}]`;
}

export function bitsOf({ register, first, last }: RegisterBits, { value, marks }: Marked): Bits {
  return slice(bits(register.width, value, marks), first, last);
}

export function partIn(place: RegisterBits, contents: Bits, before?: bigint): LanePart {
  const { register, first, last } = place;
  const whole = nameOf({ ...place, first: 0, last: register.width - 1 });
  return {
    value: shownBits(nameOf(place), { ...contents, before }),
    place: { register: whole, registerWidth: register.width, first, last },
  };
}

/** A loop may compute earlier elements again, to learn what became of them. Those are left out. */
export function callsOf({ calls }: Visit, { parts }: Operands): Call[] {
  return calls.filter(({ commit }, at) => at < parts || commit);
}

/** The registers that a visit read for one source. With no call, they are taken in order. */
export function originsOf(visit: Visit, operands: Operands, source: Operand): (Timed & Origin)[] {
  const isOwn = ({ register }: Origin): boolean => register === source.file;
  if (visit.calls.length > 0)
    return callsOf(visit, operands).flatMap(({ sources, stop }) =>
      (sources[operands.sources.indexOf(source)]?.origins ?? [])
        .filter(isOwn)
        .map((origin) => ({ ...origin, stop })),
    );
  const position = operands.sources.filter(({ file }) => file === source.file).indexOf(source);
  return visit.reads.filter(isOwn).slice(position, position + 1);
}

/** What `element` was given for a source, or else what the loop read for it. */
export function sourceParts(visit: Visit, operands: Operands, source: Operand): TimedPart[] {
  const copied = (origin: Origin): LanePart => {
    const own = ownBits(source, origin);
    return partIn(own, own.contents);
  };
  if (visit.calls.length === 0)
    return originsOf(visit, operands, source).map((read) => ({ ...copied(read), stop: read.stop }));
  // In a fold only the first call reads this source, and each later one is given the last result.
  const isFolded = originsOf(visit, operands, source).length > 0;
  return callsOf(visit, operands).flatMap((call): TimedPart[] => {
    const { stop, zeros, sources } = call;
    const passed = sources[operands.sources.indexOf(source)];
    if (!passed) return [];
    const origins = passed.origins.filter(({ register }) => register === source.file);
    const [origin] = origins;
    const isZero = zeros.has(source.name);
    if (!isZero && origin && origins.length === 1 && isExtension(passed.value, origin.contents))
      return [{ ...copied(origin), stop }];
    const given = operandBits(source, isZero ? { value: 0n, marks: 0n } : passed.value, call);
    const isBase = !source.isVector && source.base === 0 && call.accesses.length > 0;
    const remark = isZero
      ? `(${source.name}|0)`
      : origin || isBase
        ? `from ${origins.map(nameOf).join(", ") || `(${source.name}|0)`}`
        : isFolded
          ? "so far"
          : ZEROED;
    return [{ stop, remark, value: shownBits(source.name, given, call.width) }];
  });
}

/** The remark on a source that came from no register. */
export const ZEROED = "zeroed";

function isExtension(wide: Numeric, { width, value }: Bits): boolean {
  if (!hasWidth(wide) || wide.width < width) return false;
  return [value, BigInt.asUintN(wide.width, BigInt.asIntN(width, value))].includes(wide.value);
}

/** A value as the body has it. */
function operandBits({ file, bit }: Operand, { value, marks }: Marked, call: Call): Bits {
  const whole = bits(file.width === MAX_XLEN ? call.width : file.width, value, marks);
  return bit === undefined ? whole : slice(whole, bit, bit);
}

/** What the body gave for a result, before the loop clamped, packed or dropped it. */
export function computedParts(visit: Visit, operands: Operands, result: Operand): TimedPart[] {
  return callsOf(visit, operands).flatMap((call) => {
    const given = call.outcome?.results[operands.results.indexOf(result)];
    if (!given || call.outcome?.trap !== "") return [];
    const value = shownBits(result.name, operandBits(result, given, call), call.width);
    return [{ stop: call.outcome.stop, value }];
  });
}

export function addressParts(visit: Visit, operands: Operands): TimedPart[] {
  return callsOf(visit, operands).flatMap(({ accesses }) =>
    [...new Map(accesses.map((access) => [access.address, access])).values()].map(
      ({ stop, address }) => ({ stop, value: shownBits("address", bits(MAX_XLEN, address)) }),
    ),
  );
}

/** Each is the number that a little-endian load would give. */
export function storedParts(visit: Visit, operands: Operands): TimedPart[] {
  return callsOf(visit, operands).flatMap(({ outcome, commit }) =>
    (commit && outcome ? outcome.writes.stores : []).map(({ size, value, marks }) => ({
      stop: commit?.stop ?? 0,
      value: shownBits("memory", bits(8 * size, value, marks)),
    })),
  );
}

/** The bits that the loop wrote for a result. It writes the results of each part in turn. */
export function resultPlaces(visit: Visit, operands: Operands, result: Operand): TimedPlace[] {
  const rivals = operands.results.filter(({ file }) => file === result.file);
  const writes = visit.writes.filter(({ register }) => register === result.file);
  const hasAll = visit.calls.length > 0 || writes.length === operands.parts * rivals.length;
  const isOwn = (_: LoopWrite, at: number): boolean =>
    rivals[hasAll ? at % rivals.length : 0] === result;
  return placesOf(visit, writes.filter(isOwn));
}

/** A page's loop may write one result in pieces, and then the place is the whole register. */
export function placesOf({ tag }: Visit, writes: readonly LoopWrite[]): TimedPlace[] {
  const keyOf = ({ number, mask }: LoopWrite): string => `${number} ${tag ? mask : ""}`;
  return groupBy(writes, keyOf).flatMap(([, same]) => {
    return same.slice(0, 1).map((write) => {
      const { width } = write.register;
      const isInPieces = same.some(({ mask }) => mask !== write.mask);
      return { ...write, ...rangeOf(isInPieces ? ones(width) : write.mask, width) };
    });
  });
}

function rangeOf(mask: bigint, width: number): BitRange {
  return { first: width - bitLength(mask), last: width - bitLength(mask & -mask) };
}
