// State that the user holds fixed, or leaves unchecked. Either is named as `run --set` names it.
import { Machine } from "../../machine/machine.js";
import {
  allOnesIn,
  applySetting,
  namesMemory,
  parseSetting,
  type Setting,
} from "../../run/settings.js";
import type { Wishes } from "../../search/states.js";
import { ones } from "../../bits/bits.js";
import type { Spec } from "../../spec/model.js";
import { CIA, registersBySlot } from "../../spec/registers.js";
import { fail } from "../../text/diagnostic.js";
import type { Unchecked } from "./record.js";

/** The bits that settings name are those that end the same over all zeros and over all ones. */
function bitsSetBy(
  spec: Spec,
  settings: readonly Setting[],
): Map<number, { value: bigint; mask: bigint }> {
  const [low, high] = [new Machine(spec, []), new Machine(spec, [])];
  const registers = [...registersBySlot(spec).entries()];
  for (const [slot, { width }] of registers)
    high.write(slot, { value: ones(width), marks: 0n }, -1n);
  for (const setting of settings) {
    if (namesMemory(setting)) fail("usage", "only a register can be named here", setting.name.span);
    applySetting(low, setting);
    applySetting(high, setting);
  }
  return new Map(
    registers.flatMap(([slot, { width }]) => {
      const { value } = low.read(slot);
      const mask = ones(width) & ~(value ^ high.read(slot).value);
      return mask === 0n ? [] : [[slot, { value, mask }]];
    }),
  );
}

export function pinnedBy(spec: Spec, texts: readonly string[]): Wishes["pinned"] {
  const pinned = bitsSetBy(
    spec,
    texts.map((text) => parseSetting(text)),
  );
  if (pinned.has(CIA.slot))
    fail("usage", "every vector starts at the same pc, which cannot be set");
  return pinned;
}

/** `KEY` is all of it, and `KEY=MASK` the bits of the mask. */
export function uncheckedBy(spec: Spec, texts: readonly string[]): Unchecked {
  const unchecked = new Map<number, bigint>();
  for (const [slot, { isHidden, width }] of registersBySlot(spec).entries())
    if (isHidden) unchecked.set(slot, ones(width));
  for (const text of texts.flatMap((each) => each.split(","))) {
    if (text.trim() === "") fail("usage", "--ignore has an empty name in its list");
    const setting = (text.includes("=") ? parseSetting : allOnesIn)(text, "--ignore");
    for (const [slot, { value }] of bitsSetBy(spec, [setting]))
      unchecked.set(slot, (unchecked.get(slot) ?? 0n) | value);
  }
  return unchecked;
}
