// Draws the values of registers and memory.
import { scaledFor, startOf } from "../machine/machine.js";
import { type Register, type Spec } from "../spec/model.js";
import { registersBySlot } from "../spec/registers.js";
import { memoise } from "../text/memoise.js";
import { legalised, legaliserOf, samplerOf, suggested } from "./advice.js";
import { Random } from "./random.js";
import type { Filler } from "./trial.js";
import { drawLimit, drawRelative, drawValue } from "./values.js";

/** Most accesses fall here, so that a core with little memory can run them. The end is excluded. */
export const DATA = { start: 0x40000n, middle: 0x50000n, end: 0x60000n } as const;

export const dataAreaOf = memoise((spec: Spec) => ({
  start: scaledFor(spec, DATA.start),
  middle: scaledFor(spec, DATA.middle),
  end: scaledFor(spec, DATA.end),
}));

/** Calling a spec's function is slow, so each register draws from a pool of what it gave. */
const POOL = { file: 2 ** 16, single: 2 ** 11 };

/** Values for the registers of one spec, under one seed. */
export class Values {
  readonly spec: Spec;
  readonly #seed: number;
  readonly #drawers = new Map<Register, (random: Random) => bigint | undefined>();

  constructor(spec: Spec, seed: number) {
    this.spec = spec;
    this.#seed = seed;
  }

  /** What the spec advises. Undefined where any value will do. */
  advised(register: Register, random: Random): bigint | undefined {
    let draw = this.#drawers.get(register);
    if (!draw) this.#drawers.set(register, (draw = this.#drawerFor(register)));
    return draw(random);
  }

  #drawerFor(register: Register): (random: Random) => bigint | undefined {
    const { spec } = this;
    const isBound = legaliserOf(spec, register) !== undefined;
    if (!isBound && !samplerOf(spec, register)) {
      const isMode = Object.values(spec.modes).includes(register.name);
      return (random) => (isMode ? BigInt(random.oneIn(8)) : undefined);
    }
    const pool = new Map<number, bigint>();
    const size = register.count === undefined ? POOL.single : POOL.file;
    return (random) => {
      if (!isBound && register.count !== undefined && random.oneIn(4)) return undefined;
      const at = random.below(size);
      const value = pool.get(at) ?? suggested(spec, register, new Random(this.#seed, at));
      pool.set(at, value);
      return value;
    };
  }
}

/** Slots from `first` on that are to hold addresses, or offsets from them. */
export interface Role {
  readonly first: number;
  readonly count: number;
  readonly holds: "address" | "offset";
}

/** How the elements of a loop are to look. */
export interface Texture {
  /** Their width, at whose limits they often lie. */
  readonly lane?: number;
  /** About this many in a row are much the same, so that a loop which tests them goes on. */
  readonly alike?: number;
}

export interface Wishes extends Texture {
  readonly roles: readonly Role[];
  /** The instruction may branch, so a lone register may hold a place near it. */
  readonly branches: boolean;
  /** How many accesses succeed before one faults. */
  readonly faultsAfter: number;
  /** Numbers that the pseudocode names. */
  readonly constants: readonly bigint[];
  /** The file that memory may be loaded into. What is worth trying there is worth loading. */
  readonly loaded?: Register;
  /** Bits that keep one value, by slot. */
  readonly pinned: ReadonlyMap<number, { readonly value: bigint; readonly mask: bigint }>;
}

/** Draws the state of one case. Later values are often related to earlier ones. */
export class RandomFiller implements Filler {
  readonly #values: Values;
  readonly #random: Random;
  readonly #wishes: Wishes;
  readonly #earlier: bigint[] = [];
  /** For each width, the element that most others are like. */
  readonly #usual = new Map<number, bigint>();
  #accesses = 0;
  /** The sum of the addresses and offsets so far, which is often the address of the access. */
  #aim = 0n;

  constructor(values: Values, random: Random, wishes: Wishes) {
    this.#values = values;
    this.#random = random;
    this.#wishes = wishes;
  }

  register(slot: number): bigint {
    const register = registersBySlot(this.#values.spec)[slot];
    const value = register ? this.#draw(register, slot) : 0n;
    const pin = this.#wishes.pinned.get(slot);
    if (!pin || !register) return value;
    // Other bits of the register may have to follow the pinned ones.
    const pinned = (whole: bigint): bigint => (whole & ~pin.mask) | pin.value;
    return pinned(legalised(this.#values.spec, register, pinned(value)));
  }

  memory(_address: bigint, size: number): bigint {
    const { loaded, lane } = this.#wishes;
    if (lane !== undefined && !(loaded && samplerOf(this.#values.spec, loaded)))
      return this.#elements(8 * size, 8 * size);
    const advised =
      loaded?.width === 8 * size ? this.#values.advised(loaded, this.#random) : undefined;
    if (advised !== undefined) return advised;
    return size === 1 && this.#random.oneIn(2) ? this.#random.bits(8) : this.#any(8 * size);
  }

  faults(): boolean {
    return this.#accesses++ === this.#wishes.faultsAfter;
  }

  #draw(register: Register, slot: number): bigint {
    const random = this.#random;
    const { spec } = this.#values;
    const { xlen } = spec.widths;
    const role = this.#wishes.roles.find(
      ({ first, count }) => slot >= first && slot < first + count,
    );
    if (role) {
      const offset = BigInt((random.below(64) - 32) * (random.oneIn(4) ? 1 : 16));
      const value = BigInt.asUintN(
        xlen,
        role.holds === "address" ? dataAreaOf(spec).middle + offset : offset,
      );
      this.#earlier.push(value);
      this.#aim = BigInt.asUintN(xlen, this.#aim + value);
      return value;
    }
    const { lane, alike } = this.#wishes;
    const isAdvised = samplerOf(this.#values.spec, register) !== undefined;
    if (lane !== undefined && register.count !== undefined && (!isAdvised || alike !== undefined))
      return legalised(this.#values.spec, register, this.#elements(register.width, lane));
    const other =
      register.count !== undefined && register.width > 4 && random.oneIn(8)
        ? random.pick(this.#earlier)
        : undefined;
    if (other !== undefined)
      return legalised(this.#values.spec, register, drawRelative(random, register.width, other));
    const advised = this.#values.advised(register, random);
    if (advised !== undefined) {
      if (register.count !== undefined) this.#earlier.push(advised);
      return advised;
    }
    const mayBeTarget = register.count === undefined && register.width === xlen;
    if (mayBeTarget && this.#aim !== 0n && random.oneIn(2)) return this.#aim;
    if (mayBeTarget && this.#wishes.branches && random.oneIn(2))
      return BigInt.asUintN(xlen, startOf(spec) + BigInt(random.below(64) - 32));
    return this.#any(register.width);
  }

  #elements(width: number, lane: number): bigint {
    const size = Math.max(Math.min(lane, width), 1);
    let value = 0n;
    for (let filled = 0; filled < width; filled += size)
      value = (value << BigInt(size)) | this.#element(size);
    return BigInt.asUintN(width, value);
  }

  /** Most differ from their neighbours, so that one in the wrong place shows. */
  #element(width: number): bigint {
    const [random, { alike }] = [this.#random, this.#wishes];
    const value = random.oneIn(2) ? random.bits(width) : drawLimit(random, width);
    if (alike === undefined || random.oneIn(alike + 1)) return value;
    const usual = this.#usual.get(width) ?? value;
    this.#usual.set(width, usual);
    return usual === 0n || width <= 4 ? usual : usual ^ (random.bits(3) << 1n);
  }

  #any(width: number): bigint {
    const random = this.#random;
    if (width <= 4) return random.bits(width);
    const kind = random.below(16);
    const other =
      kind < 3
        ? random.pick(this.#earlier)
        : kind < 4
          ? random.pick(this.#wishes.constants)
          : undefined;
    const value =
      other === undefined ? drawValue(random, width) : drawRelative(random, width, other);
    this.#earlier.push(value);
    return value;
  }
}
