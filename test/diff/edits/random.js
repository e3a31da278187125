// These tests also run in a checkout of a release, so they take nothing from src/ that is not public.
import { createHash } from "node:crypto";

/** Draws that depend only on some labels. */
export function randomFrom(...labels) {
  let draws = 0;
  const bits = (width) => {
    const hash = createHash("shake256", { outputLength: Math.ceil(width / 8) });
    return BigInt.asUintN(
      width,
      BigInt(`0x${hash.update(`${labels.join()} ${draws++}`).digest("hex")}`),
    );
  };
  const below = (limit) => Number(bits(32)) % limit;
  return { bits, below, pick: (items) => items[below(items.length)] };
}
