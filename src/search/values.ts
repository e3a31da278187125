// Numbers of a given width that are likelier than most to show a fault.
import type { Random } from "./random.js";

const cornersByWidth = new Map<number, readonly bigint[]>();

/** The ends of the signed and unsigned ranges, and their neighbours, at this width and each half of it. */
export function cornersOf(width: number): readonly bigint[] {
  let corners = cornersByWidth.get(width);
  if (corners) return corners;
  const found = [0n, 1n, 2n, -2n];
  for (let part = width; part === width || part >= 8; part >>= 1) {
    const sign = 1n << BigInt(Math.max(part - 1, 0));
    found.push(sign, sign - 1n, sign + 1n, -sign, -sign - 1n, 2n * sign - 1n, 2n * sign);
    if (part === 0) break;
  }
  corners = [...new Set(found.map((value) => BigInt.asUintN(width, value)))];
  cornersByWidth.set(width, corners);
  return corners;
}

/** At or near a corner of this width, or now and then of a narrower one. */
export function drawLimit(random: Random, width: number): bigint {
  if (width <= 4) return random.bits(width);
  const sign = 1n << BigInt(width - 1);
  const corner = random.pick(random.oneIn(3) ? cornersOf(width) : [0n, -1n, sign, sign - 1n]) ?? 0n;
  return BigInt.asUintN(width, random.oneIn(2) ? corner : corner ^ random.bits(3));
}

const LANE_WIDTHS = [8, 16, 32];

/** A corner, a pattern or plain random bits. */
export function drawValue(random: Random, width: number): bigint {
  if (width <= 4) return random.bits(width);
  return BigInt.asUintN(width, drawUncut(random, width));
}

function drawUncut(random: Random, width: number): bigint {
  switch (random.below(16)) {
    case 0:
      return 0n;
    case 1:
      return -1n;
    case 2:
    case 3:
    case 4:
      return random.pick(cornersOf(width)) ?? 0n;
    case 5:
      // A count, a shift or a small offset.
      return BigInt(random.below(2 * width + 3) - (random.oneIn(4) ? width : 0));
    case 6:
      return (random.oneIn(2) ? 0n : -1n) ^ (1n << BigInt(random.below(width)));
    case 7:
      return (1n << BigInt(random.below(width + 1))) - (1n << BigInt(random.below(width)));
    case 8:
      return random.bits(1 + random.below(width)) * (random.oneIn(3) ? -1n : 1n);
    case 9:
    case 10:
      return drawLanes(random, width);
    default:
      return random.bits(width);
  }
}

/** Narrower values side by side, so that an element or a word inside a register meets its own corners. */
function drawLanes(random: Random, width: number): bigint {
  const lane = random.pick(LANE_WIDTHS) ?? width;
  if (lane >= width) return random.bits(width);
  let value = 0n;
  for (let filled = 0; filled < width; filled += lane)
    value = (value << BigInt(lane)) | drawValue(random, lane);
  return value;
}

/** A value that ties with another, cancels it, or just fails to. */
export function drawRelative(random: Random, width: number, other: bigint): bigint {
  return BigInt.asUintN(width, relativeOf(random, width, other));
}

/** Another value, with a power of two added or taken away. That moves one field of it a little. */
export function drawStep(random: Random, width: number, other: bigint): bigint {
  const place = random.oneIn(2)
    ? random.below(width)
    : width - 1 - random.below(Math.min(width, 12));
  return BigInt.asUintN(width, other + ((random.oneIn(2) ? 1n : -1n) << BigInt(place)));
}

function relativeOf(random: Random, width: number, other: bigint): bigint {
  switch (random.below(10)) {
    case 0:
      return ~other;
    case 1:
      return -other;
    case 2:
      return other + 1n;
    case 3:
      return other - 1n;
    case 4:
      return other ^ (1n << BigInt(random.below(width)));
    case 5:
    case 7:
      return other ^ (1n << BigInt(Math.max(width - 1, 0)));
    case 6: {
      const size = 1 + random.below(Math.min(width, 16));
      return other ^ (random.bits(size) << BigInt(random.below(width - size + 1)));
    }
    default:
      return other;
  }
}
