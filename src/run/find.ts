import type { Program } from "../asm/assemble.js";
import type { Machine } from "../machine/machine.js";
import type { Decoded } from "../spec/codec.js";
import type { Span } from "../text/source.js";
import { fetchInstruction } from "../step/step.js";

export interface Found {
  /** Empty if it has no encoding. */
  readonly words: readonly number[];
  /** Undefined if the words are no instruction. */
  readonly decoded: Decoded | undefined;
  /** Where it was written, if it was assembled. */
  readonly span: Span | undefined;
}

/** Gives what there is to run at an address, or undefined where the run ends. */
export function finderFor(
  machine: Machine,
  program: Program | undefined,
  mayLeave = false,
): (address: bigint) => Found | undefined {
  const placed = new Map(program?.instructions.map((each) => [each.address, each]));
  return (address) => {
    const { words, decoded } = fetchInstruction(machine, address);
    const isBlank = words[0] === 0;
    const isOutside = program && (address < program.start || address >= program.end);
    // On a board there is nowhere else to be, so only running off the end of the code ends it.
    const hasEnded = machine.spec.board
      ? address === program?.end
      : isOutside && (isBlank || !mayLeave);
    if (hasEnded) return undefined;
    const source = placed.get(address);
    return source && !source.words && isBlank
      ? { words: [], decoded: source.decoded, span: source.span }
      : { words, decoded, span: source?.span };
  };
}
