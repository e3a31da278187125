// src/interp/state-places.ts on terms.
import { ones } from "../../bits/bits.js";
import { STORAGE } from "../../machine/trap.js";
import { XLEN, type Register, type Spec } from "../../spec/model.js";
import { parseExpression } from "../../syntax/parse.js";
import type { MarkedTerm, Term } from "../ir/ir.js";
import { constant, ONE, ZERO } from "../ir/make.js";
import * as t from "../ir/terms.js";
import { Frame, raise, type Cell, type Context } from "./frame.js";
import { moved, swapBytes } from "./marked.js";
import { mergeMarked } from "./merge.js";
import {
  BitsPlace,
  ComputedPlace,
  Constant,
  LanesPlace,
  maskOf,
  Place,
  placed,
  type Run,
} from "./place.js";
import type { Site } from "./site.js";
import {
  asNumeric,
  fitted,
  isPresent,
  vector,
  type Members,
  type Numeric,
  type Sized,
  type Value,
} from "./value.js";

interface Pick {
  readonly step: Term;
  readonly attributes: Members | undefined;
}

/** A number that has been checked, with bounds that say so. */
export function narrowed(term: Term, low: number, high: number, at: Site): Term {
  const known = at.paths.facts.boundsOf(term);
  return t.clamp(known.low === known.high ? constant(known.low) : term, low, high);
}

export class RegisterPlace extends Place {
  readonly register: Register;
  readonly #context: Context;
  readonly #number: Term;
  readonly #pick: Pick | undefined;

  constructor(context: Context, register: Register, number: Term, at: Site, pick?: Pick) {
    super(at);
    const last = (register.count ?? 1) - 1;
    at.require(t.isWithin(number, 0, last), "index-out-of-range");
    this.register = register;
    this.#context = context;
    this.#number = number.kind === "constant" ? number : narrowed(number, 0, last, at);
    if (this.#number.kind !== "constant") context.hooks.onComputedRegister?.(this.#number);
    this.#pick = pick;
  }

  held(): Sized {
    const { value, marks } = this.#context.store.readHere(this.register, this.#number);
    return { kind: "bits", width: this.register.width, value, marks };
  }

  write(value: Value): void {
    this.writeUnder(constant(ones(this.register.width)), asNumeric(value, this.at));
  }

  writeUnder(mask: Term, contents: MarkedTerm): void {
    this.#context.store.write(this.register, this.#number, contents, mask);
  }

  override writeBits(_whole: Sized, run: Run, part: MarkedTerm): void {
    this.writeUnder(t.wrap(maskOf(run), this.register.width), placed(part, run));
  }

  override isAssigned(run?: Run): Term {
    const mask = this.#context.store.assigned(this.register, this.#number);
    return t.isNonZero(run ? t.and(mask, maskOf(run)) : mask);
  }

  override member(name: string, at: Site): Place {
    const { fields, lanes, parts, holdsNumbers, width } = this.register;
    const range = fields.get(name.toLowerCase());
    if (range) {
      const run = { shift: constant(width - 1 - range.last), width: range.last - range.first + 1 };
      return new BitsPlace(this, run, XLEN, at, holdsNumbers);
    }
    const laneWidth = lanes.get(name);
    if (laneWidth)
      return new LanesPlace(laneWidth, (index, site) => this.#lane(laneWidth, index, site), at);
    if (parts?.names.includes(name)) {
      const frame = new Frame(this.#context, [], true);
      const stride = asNumeric(frame.evaluate(parseExpression(parts.stride), "exact"), at).value;
      at.require(t.less(constant(parts.names.indexOf(name)), stride), "index-out-of-range");
      const distance = t.multiply(this.#pick?.step ?? ZERO, t.subtract(stride, ONE));
      const number = t.add(t.add(this.#number, distance), constant(parts.names.indexOf(name)));
      return new RegisterPlace(this.#context, this.register, number, at);
    }
    const attribute = this.#pick?.attributes?.get(name);
    return isPresent(attribute, at.paths) ? new Constant(attribute, at) : at.fail("unknown-name");
  }

  #lane(width: number, given: Term, at: Site): Place {
    at.require(t.not(t.less(given, ZERO)), "index-out-of-range");
    const [index, each] = [t.maximum(given, ZERO), constant(this.register.width / width)];
    const number = t.add(this.#number, t.quotient(index, each));
    const holder = new RegisterPlace(this.#context, this.register, number, at);
    const shift = t.multiply(t.remainder(index, each), constant(width));
    return new BitsPlace(holder, { shift, width }, XLEN, at);
  }
}

export class FilePlace extends Place {
  readonly #context: Context;
  readonly #register: Register;

  constructor(context: Context, register: Register, at: Site) {
    super(at);
    this.#context = context;
    this.#register = register;
  }

  held(): never {
    return this.at.fail("wrong-kind");
  }

  write(): void {
    this.held();
  }

  override element(index: Numeric, step: Term, at: Site): Place {
    const pick = { step, attributes: index.tag?.attributes };
    return new RegisterPlace(this.#context, this.#register, index.value, at, pick);
  }
}

export class PackedPlace extends Place {
  readonly file: FilePlace;
  readonly #context: Context;
  readonly #register: Register;
  readonly #count: number;
  readonly #origin: number;

  constructor(context: Context, register: Register, count: number, origin: number, at: Site) {
    super(at);
    this.file = new FilePlace(context, register, at);
    this.#context = context;
    this.#register = register;
    this.#count = count;
    this.#origin = origin;
  }

  held(): Sized {
    const all = this.#context.store.readMany(this.#register, ZERO, this.#count);
    return { kind: "bits", width: this.#count * this.#register.width, ...all };
  }

  write(value: Value): void {
    this.writeBits(undefined, this.#whole(), asNumeric(value, this.at));
  }

  override writeBits(_whole: Sized | undefined, run: Run, part: MarkedTerm): void {
    const [mask, contents] = [maskOf(run), placed(part, run)];
    for (const [number, cut] of this.#parts())
      this.#context.store.write(this.#register, number, moved(contents, cut), cut(mask));
  }

  override isAssigned(run = this.#whole()): Term {
    return this.#parts().reduce((found, [number, cut]) => {
      const mask = this.#context.store.assigned(this.#register, number);
      return t.or(found, t.and(t.isNonZero(cut(maskOf(run))), t.isNonZero(mask)));
    }, ZERO);
  }

  override origin(): number {
    return this.#origin;
  }

  #whole(): Run {
    return { shift: ZERO, width: this.#count * this.#register.width };
  }

  /** Each register's number, and how to cut its bits from the whole. */
  #parts(): (readonly [Term, (whole: Term) => Term])[] {
    const { width } = this.#register;
    return Array.from({ length: this.#count }, (_, number) => [
      constant(number),
      (whole) => t.extract(whole, constant((this.#count - 1 - number) * width), width),
    ]);
  }
}

export class OperandPlace extends Place {
  readonly #context: Context;
  readonly #cell: Cell;

  constructor(context: Context, cell: Cell, at: Site) {
    super(at);
    this.#context = context;
    this.#cell = cell;
  }

  held(): Sized {
    return this.#cell.contents.content;
  }

  write(value: Value): void {
    const { register, size, number, contents, isWritten } = this.#cell;
    const [given, old] = [asNumeric(value, this.at), this.held()];
    const written = { ...vector(old.width, given), sum: given.sum, tag: old.tag };
    this.at.paths.journal.set(contents, written);
    this.at.paths.journal.set(isWritten, ONE);
    for (let part = 0; part < size; part++) {
      const shift = constant((size - 1 - part) * register.width);
      new RegisterPlace(
        this.#context,
        register,
        t.add(number.value, constant(part)),
        this.at,
      ).write(
        vector(
          register.width,
          moved(written, (term) => t.shiftRight(term, shift)),
        ),
      );
    }
  }

  override isAssigned(): Term {
    return this.#cell.isWritten.content;
  }
}

/** Applies `change` to a value if a mode is set. */
function inMode(
  { spec, store }: Context,
  mode: keyof Spec["modes"],
  value: MarkedTerm,
  change: () => MarkedTerm,
): MarkedTerm {
  const register = spec.registers.get(spec.modes[mode] ?? "");
  const isSet = register ? t.isNonZero(store.read(register, ZERO).value) : ZERO;
  return isSet === ZERO ? value : mergeMarked(isSet, change(), value);
}

/** Rule effective-address. */
export function effectiveAddress(context: Context, address: MarkedTerm): Sized {
  const long = vector(XLEN, address);
  return vector(
    XLEN,
    inMode(context, "shortAddresses", long, () => vector(XLEN / 2, address)),
  );
}

export function memoryPlace(context: Context, given: MarkedTerm, size: number, at: Site): Place {
  const { store, paths } = context;
  const address = effectiveAddress(context, given).value;
  const inOrder = (value: MarkedTerm): Sized =>
    vector(
      8 * size,
      inMode(context, "bigEndian", value, () => swapBytes(value, size)),
    );
  const check = (isStore: boolean): void => {
    paths.record({ kind: "access", span: at.span, address, size, isStore });
    if (paths.decide(store.faults(address, size)))
      raise(context, { trap: STORAGE, reason: undefined });
  };
  return new ComputedPlace(
    at,
    () => {
      check(false);
      return inOrder(store.load(address, size));
    },
    (contents) => {
      const { value, marks } = inOrder(fitted(contents, 8 * size, at));
      check(true);
      store.save({ when: ONE, address, size, value, marks });
    },
  );
}
