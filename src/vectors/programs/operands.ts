// The few registers and addresses that one program's instructions share, so that each depends on those before it.
import { asDecoded } from "../../search/forms.js";
import { drawPrefixed } from "../../search/prefixes.js";
import type { Random } from "../../search/random.js";
import type { Sampler } from "../../search/sampler.js";
import { dataAreaOf } from "../../search/states.js";
import type { Filler } from "../../search/trial.js";
import { samplerOf } from "../../search/advice.js";
import type { Decoded } from "../../spec/codec.js";
import { type OperandKind, type Register, type Spec } from "../../spec/model.js";
import { registerAt } from "../../spec/registers.js";
import { rolesOf } from "../../spec/roles.js";

/** Registers of each file that hold data, and how many of the latest results a source is likely to be. */
const [POOL, RECENT] = [6, 2];
/** Vectors start within this many registers of each other, so they overlap. */
const WINDOW = 12;
/** In bytes: the stretch in which most accesses fall. */
const SPREAD = 24;
/** In instructions: how far a branch goes. */
const [BACK, AHEAD] = [6, 4];
/** A narrower field is no displacement. */
const DISPLACEMENT = 12;

export class Operands {
  /** The slots that hold addresses, and the one that holds an offset from them. */
  readonly pointers: readonly number[];
  readonly #offset: number;
  readonly #spec: Spec;
  readonly #random: Random;
  /** The first file that is as wide as an address. */
  readonly #addressFile: Register | undefined;
  /** Numbers in each file, with the latest results last. */
  readonly #pools = new Map<Register, number[]>();

  constructor(spec: Spec, random: Random) {
    const file = [...spec.registers.values()].find(
      ({ count = 1, width }) => count > POOL && width === spec.widths.xlen,
    );
    this.#spec = spec;
    this.#random = random;
    this.#addressFile = file;
    const taken = file ? this.#distinct(POOL + 3, Math.min(file.count ?? 1, 32), 1) : [];
    const [offset = -1, ...pointers] = taken
      .splice(POOL)
      .map((number) => (file?.slot ?? 0) + number);
    if (file) this.#pools.set(file, taken);
    this.pointers = pointers;
    this.#offset = offset;
  }

  /** Undefined if what was drawn has no encoding. */
  draw(sampler: Sampler): Decoded | undefined {
    const [{ instruction, prefix, fixed }, random] = [sampler.target, this.#random];
    const fields = sampler.fields(random);
    const { sources } = rolesOf(this.#spec, instruction);
    const addresses = sampler.accesses ? this.#addresses(sampler) : new Map<string, bigint>();
    for (const { name } of instruction.syntax.operands) {
      const kind = instruction.fields.get(name) ?? {};
      const { relativeUnless, width = 0, scale = 1 } = kind;
      const value = kind.file
        ? (addresses.get(name) ?? this.#register(kind, sources.includes(name)))
        : relativeUnless
          ? BigInt(Math.trunc((this.#distance() * this.#spec.widths.word) / 8 / scale))
          : sampler.accesses && width >= DISPLACEMENT
            ? BigInt(Math.trunc(this.#bytes() / scale))
            : undefined;
      if (value !== undefined)
        fields.set(name, BigInt.asUintN(width || this.#spec.widths.xlen, value));
      if (relativeUnless && fields.has(relativeUnless) && !fixed?.has(relativeUnless))
        fields.set(relativeUnless, 0n);
    }
    const plain = { instruction, fields };
    const register = (name: string, isVector: boolean): bigint =>
      addresses.has(name) || !(isVector || random.oneIn(3))
        ? (fields.get(name) ?? 0n)
        : this.#inWindow(instruction.fields.get(name) ?? {});
    const written = prefix ? drawPrefixed(this.#spec, prefix, plain, random, { register }) : plain;
    return written && asDecoded(this.#spec, written);
  }

  /** Takes note of the registers that an instruction wrote. */
  wrote(slots: Iterable<number>): void {
    for (const slot of slots) {
      const register = registerAt(this.#spec, slot);
      const pool = register && this.#pools.get(register);
      const at = pool?.indexOf(slot - (register?.slot ?? 0)) ?? -1;
      if (pool && at >= 0) pool.push(...pool.splice(at, 1));
    }
  }

  /** Gives each register its first value, when an instruction at `pc` first asks for it. */
  filler(sampler: Sampler, pc: bigint): Filler {
    const [drawn, random] = [sampler.plainFiller(this.#random), this.#random];
    const register = (slot: number): bigint => {
      const owner = registerAt(this.#spec, slot);
      if (sampler.pinned.has(slot) || !owner) return drawn.register(slot);
      if (this.pointers.includes(slot))
        return dataAreaOf(this.#spec).middle + BigInt(this.#bytes());
      if (slot === this.#offset)
        return BigInt.asUintN(this.#spec.widths.xlen, BigInt(this.#bytes()));
      const maySteer =
        sampler.branches && owner.count === undefined && owner.width === this.#spec.widths.xlen;
      if (!maySteer || samplerOf(this.#spec, owner)) return drawn.register(slot);
      // A count that soon runs out, or a place just ahead.
      const soon = BigInt(1 + random.below(AHEAD));
      return random.oneIn(2) ? soon : pc + (soon + 1n) * BigInt(this.#spec.widths.word / 8);
    };
    return {
      register,
      memory: (address, size) => drawn.memory(address, size),
      faults: () => false,
    };
  }

  /** Which operand is the base is not declared anywhere, so one is guessed. A wrong guess is refused when it is run. */
  #addresses({ target: { instruction } }: Sampler): Map<string, bigint> {
    const [file, random] = [this.#addressFile, this.#random];
    const names = rolesOf(this.#spec, instruction).sources.filter(
      (name) => instruction.fields.get(name)?.file === file?.name,
    );
    const base = random.pick(names);
    const other = random.oneIn(3) ? undefined : random.pick(names.filter((name) => name !== base));
    const numberOf = (slot = 0): bigint => BigInt(slot - (file?.slot ?? 0));
    const chosen = new Map<string, bigint>();
    if (base !== undefined) chosen.set(base, numberOf(random.pick(this.pointers)));
    if (other !== undefined && !random.oneIn(3))
      chosen.set(other, random.oneIn(3) ? 0n : numberOf(this.#offset));
    return chosen;
  }

  #register({ file = "", means, width = 0 }: OperandKind, isSource: boolean): bigint | undefined {
    const [register, random] = [this.#spec.registers.get(file), this.#random];
    if (!register) return undefined;
    const size = means === "bit" ? register.width : 1;
    const reach = Math.min(register.count ?? 1, Math.ceil(2 ** width / size));
    // The first of a file of flags is often written with no operand to say so.
    const pool =
      this.#pools.get(register) ??
      (register.width < this.#spec.widths.xlen
        ? [0, ...this.#distinct(2, reach, 1)]
        : this.#distinct(POOL, reach, 0));
    this.#pools.set(register, pool);
    const number = random.pick(isSource && !random.oneIn(3) ? pool.slice(-RECENT) : pool) ?? 0;
    return BigInt((means === "pair" ? number & ~1 : number) * size + random.below(size));
  }

  #inWindow({ file = "", means }: OperandKind): bigint {
    const { count = 1, width = 1 } = this.#spec.registers.get(file) ?? {};
    const size = means === "bit" ? width : 1;
    return BigInt(
      (Math.floor(count / 4) + this.#random.below(WINDOW)) * size + this.#random.below(size),
    );
  }

  /** Mostly aligned, so that accesses overlap exactly as well as in part. */
  #bytes(): number {
    const bytes = this.#random.below(SPREAD);
    return bytes - (bytes % (this.#random.pick([1, 4, 8, 8]) ?? 1)) - 8;
  }

  /** Most loops never end and are refused, so many are drawn. */
  #distance(): number {
    return !this.#random.oneIn(3)
      ? -1 - this.#random.below(BACK)
      : 2 + this.#random.below(AHEAD - 1);
  }

  #distinct(count: number, limit: number, least: number): number[] {
    const left = Array.from({ length: Math.max(limit - least, 0) }, (_, at) => least + at);
    return Array.from({ length: count }, () =>
      left.splice(this.#random.below(left.length), 1),
    ).flat();
  }
}
