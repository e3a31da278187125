// Makes one random program, a piece at a time. Each piece is run as it is added, and dropped if it is unsound.
import type { Random } from "../../search/random.js";
import type { Sampler } from "../../search/sampler.js";
import { dataAreaOf } from "../../search/states.js";
import type { Trial } from "../../search/trial.js";
import { lengthOf } from "../../spec/codec.js";
import { CIA, stateKeys, type StateKey } from "../../spec/registers.js";
import { baseOf, relocationOf, type Base } from "../formats/relocate.js";
import { EVERY_HABIT } from "../formats/format.js";
import { hasEffect } from "../generate/features.js";
import { Operands } from "./operands.js";
import { Walk, type Done, type Rules } from "./walk.js";

export interface Ingredients {
  readonly rules: Rules;
  readonly samplers: readonly Sampler[];
  /** Instructions that change a prefix's length. They come among the others, though no one named them. */
  readonly lengthSetters: readonly Sampler[];
}

const MOST = {
  /** Forms that are tried for a mnemonic, and mnemonics in a row that may give nothing. */
  forms: 16,
  mnemonics: 40,
  /** Steps that one piece may take, which bounds every loop. */
  steps: 32,
  /** Bytes that a branch may pass over. */
  gap: 24n,
  /** Bytes from the middle of the data area to an access. */
  distance: 1024n,
  /** Registers that may hold undefined bits at once. Any more would spread until nothing is checked. */
  undefinedRegisters: 4,
  /** The usual limit on a prefix's length. */
  length: 8n,
};
/** At least one piece in about this many sets the length. And one in this many may do nothing, or set a long one. */
const RARITY = { setter: 6, odd: 24 };

/** A program so far, and which of its registers hold addresses that a linker would move. */
interface Draft {
  readonly walk: Walk;
  readonly bases: Map<number, Base>;
}

class Builder {
  draft: Draft;
  readonly #parts: Ingredients;
  readonly #random: Random;
  readonly #operands: Operands;
  readonly #lengths: readonly StateKey[];
  #sinceSetter = 0;

  constructor(parts: Ingredients, random: Random) {
    const { spec } = parts.rules;
    this.draft = { walk: new Walk(parts.rules), bases: new Map() };
    this.#parts = parts;
    this.#random = random;
    this.#operands = new Operands(spec, random);
    this.#lengths = [...spec.prefixes.values()].flatMap(
      ({ length }) => stateKeys(spec).get(length.toLowerCase()) ?? [],
    );
  }

  /** Says whether it could add an instruction, with any that it branches past. */
  extend(): boolean {
    for (let tries = 0; tries < MOST.mnemonics; tries++) {
      const isDue = tries === 0 && ++this.#sinceSetter > RARITY.setter;
      const sampler = (isDue && this.#random.pick(this.#parts.lengthSetters)) || this.#pick();
      for (let forms = 0; sampler && forms < MOST.forms; forms++) {
        const written: number[] = [];
        const next = this.#after(this.draft, sampler, written);
        if (!next || !this.#fillGap(next)) continue;
        if (this.#parts.lengthSetters.includes(sampler)) this.#sinceSetter = 0;
        this.draft = next;
        this.#operands.wrote(written);
        return true;
      }
    }
    return false;
  }

  #pick(): Sampler | undefined {
    const { samplers, lengthSetters } = this.#parts;
    return (
      (this.#random.oneIn(RARITY.setter) && this.#random.pick(lengthSetters)) ||
      this.#random.pick(samplers)
    );
  }

  #after({ walk, bases }: Draft, sampler: Sampler, written: number[] = []): Draft | undefined {
    const decoded = this.#operands.draw(sampler);
    const next = { walk: walk.copy(), bases: new Map(bases) };
    const isOdd = this.#random.oneIn(RARITY.odd);
    const allows = (done: Done): boolean => {
      written.push(...done.registers.keys());
      return this.#isWorthwhile(done, isOdd, next.bases) && this.#isMovable(done, next.bases);
    };
    const isSound =
      decoded &&
      next.walk.append(decoded) &&
      next.walk.finish(this.#operands.filler(sampler, walk.pc), MOST.steps, allows) &&
      next.walk.undefinedRegisters <= MOST.undefinedRegisters + this.#parts.rules.unchecked.size;
    return isSound ? next : undefined;
  }

  /** What a branch passes over would show, if a core ran it. */
  #fillGap({ walk, bases }: Draft): boolean {
    if (walk.pc - walk.end > MOST.gap) return false;
    for (let tries = 0; walk.end < walk.pc && tries < MOST.mnemonics; tries++) {
      const [sampler, astray] = [this.#pick(), walk.copy()];
      astray.skipToEnd();
      const next = sampler && this.#after({ walk: astray, bases }, sampler);
      const decoded = next?.walk.code.get(walk.end);
      if (decoded && walk.end + BigInt(lengthOf(this.#parts.rules.spec, decoded)) <= walk.pc)
        walk.append(decoded);
    }
    return walk.end === walk.pc;
  }

  #isWorthwhile(done: Trial, isOdd: boolean, known: Draft["bases"]): boolean {
    const { rules, lengthSetters } = this.#parts;
    const { start, registers, accesses } = done;
    const { instruction, under } = start.decoded;
    const { middle } = dataAreaOf(rules.spec);
    const isNear = accesses.every(
      ({ address }) => address > middle - MOST.distance && address < middle + MOST.distance,
    );
    const maySetLength =
      under !== undefined || lengthSetters.some(({ target }) => target.instruction === instruction);
    const isShort = this.#lengths.every(({ slot, register, first, last }) => {
      const whole = registers.get(slot)?.value ?? start.registers.get(slot);
      if (whole === undefined) return true;
      // A core without the prefix has no such register.
      if (!maySetLength) return !registers.has(slot) && lengthSetters.length > 0;
      const length = BigInt.asUintN(last - first + 1, whole >> BigInt(register.width - 1 - last));
      const isAsItWas = known.has(slot) && whole === start.registers.get(slot);
      return isOdd || isAsItWas || (length > 0n && length <= MOST.length);
    });
    return isNear && isShort && (isOdd || !under || hasEffect(rules.spec, done));
  }

  /** An address may be copied or offset, but nothing else may depend on where the program is linked. */
  #isMovable(done: Done, bases: Map<number, Base>): boolean {
    const { spec, samplerOf } = this.#parts.rules;
    const { start, registers } = done;
    const sampler = samplerOf(start.decoded);
    for (const [slot, value] of start.registers)
      if (!bases.has(slot)) bases.set(slot, baseOf(EVERY_HABIT, spec, slot, value));
    const before = (slot: number): Base => bases.get(slot) ?? "nothing";
    const usesAddress = [...done.read].some(
      (slot) => slot !== CIA.slot && before(slot) !== "nothing",
    );
    const relocation = relocationOf(spec, usesAddress ? EVERY_HABIT : sampler, done, before);
    if (relocation?.after(CIA.slot) !== "code") return false;
    for (const slot of registers.keys()) bases.set(slot, relocation.after(slot));
    return this.#operands.pointers.every((slot) => !registers.has(slot) || before(slot) === "data");
  }
}

/** It has about `length` instructions, or fewer if no more can be added. Undefined if none can. */
export function randomProgram(
  parts: Ingredients,
  length: number,
  random: Random,
): Trial | undefined {
  const builder = new Builder(parts, random);
  while (builder.draft.walk.code.size < length && builder.extend());
  return builder.draft.walk.trial();
}
