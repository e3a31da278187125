import { bits, concatenate, ones, slice, swapBytes, type Bits } from "../bits/bits.js";
import { isInMode } from "../machine/machine.js";
import { Overlay } from "../machine/overlay.js";
import { XLEN, type Register } from "../spec/model.js";
import { parseExpression } from "../syntax/parse.js";
import { fail } from "../text/diagnostic.js";
import { hex } from "../text/numbers.js";
import { snippetText, type Span } from "../text/source.js";
import { suggest } from "../text/suggest.js";
import { Frame, type Cell, type Context } from "./frame.js";
import { BitsPlace, ComputedPlace, Constant, LanesPlace, Place } from "./place.js";
import { asNumeric, fitted, numeric, tagged, vector, type Numeric, type Value } from "./value.js";

/** How a register was picked from its file. */
interface Pick {
  readonly step: bigint;
  readonly attributes: ReadonlyMap<string, Value> | undefined;
}

export class RegisterPlace extends Place {
  readonly register: Register;
  readonly #context: Context;
  readonly #number: number;
  readonly #pick: Pick | undefined;

  constructor(context: Context, register: Register, number: bigint, span: Span, pick?: Pick) {
    super(span);
    const { name, count = 1 } = register;
    if (number < 0n || number >= count) {
      fail(
        "index-out-of-range",
        `register ${number} is outside ${name}, which has registers 0 to ${count - 1}`,
        span,
      );
    }
    this.register = register;
    this.#context = context;
    this.#number = Number(number);
    this.#pick = pick;
  }

  read(): Numeric {
    const { value, marks } = this.#context.store.read(this.register.slot + this.#number);
    return numeric("bits", this.register.width, value, marks);
  }

  /** Rule register-assignment: the value is cut, or zero-extended. */
  write(value: Value): void {
    this.#context.store.write(
      this.register.slot + this.#number,
      asNumeric(value, this.span),
      ones(this.register.width),
    );
  }

  override writeBits(
    _whole: Numeric | undefined,
    first: number,
    { width, value, marks }: Bits,
  ): void {
    const shift = BigInt(this.register.width - first - width);
    this.#context.store.write(
      this.register.slot + this.#number,
      { value: value << shift, marks: marks << shift },
      ones(width) << shift,
    );
  }

  override isAssigned(first = 0, last = this.register.width - 1): boolean {
    const { store } = this.#context;
    const mask =
      store instanceof Overlay
        ? store.registers.get(this.register.slot + this.#number)?.mask
        : undefined;
    return mask !== undefined && slice(bits(this.register.width, mask), first, last).value !== 0n;
  }

  override member(name: string, span: Span): Place {
    const { fields, lanes, parts, holdsNumbers } = this.register;
    const range = fields.get(name.toLowerCase());
    if (range)
      return new BitsPlace(this, range.first, range.last, XLEN, span, {
        name,
        isNumber: holdsNumbers,
      });
    const laneWidth = lanes.get(name);
    if (laneWidth)
      return new LanesPlace(laneWidth, (index, at) => this.#lane(laneWidth, index, at), span);
    if (parts?.names.includes(name)) {
      const stride = asNumeric(
        new Frame(this.#context, [], true).evaluate(parseExpression(parts.stride), "exact"),
        span,
      ).value;
      if (parts.names.indexOf(name) >= stride) {
        fail(
          "index-out-of-range",
          `there is no part ${name} while ${snippetText(parts.stride)} is ${stride}`,
          span,
        );
      }
      const distance = (this.#pick?.step ?? 0n) * (stride - 1n) + BigInt(parts.names.indexOf(name));
      return new RegisterPlace(this.#context, this.register, BigInt(this.#number) + distance, span);
    }
    const attribute = this.#pick?.attributes?.get(name);
    if (attribute) return new Constant(attribute, span);
    return fail(
      "unknown-name",
      `${this.label()} has no ${name}`,
      span,
      suggest(name, fields.keys()),
    );
  }

  label(): string {
    const { name, key, count } = this.register;
    return count === undefined ? name : `${key ?? name}${this.#number}`;
  }

  /** The file is one little-endian array, so lanes run on into the following registers. */
  #lane(width: number, index: bigint, span: Span): Place {
    if (index < 0n) fail("index-out-of-range", `lane ${index} is before the first`, span);
    const each = BigInt(this.register.width / width);
    const holder = new RegisterPlace(
      this.#context,
      this.register,
      BigInt(this.#number) + index / each,
      span,
    );
    const last = this.register.width - 1 - Number(index % each) * width;
    return new BitsPlace(holder, last - width + 1, last, XLEN, span);
  }
}

export class FilePlace extends Place {
  readonly #context: Context;
  readonly #register: Register;

  constructor(context: Context, register: Register, span: Span) {
    super(span);
    this.#context = context;
    this.#register = register;
  }

  read(): never {
    return fail(
      "wrong-kind",
      `${this.label()} is a file of registers`,
      this.span,
      "pick one with [n]",
    );
  }

  write(): void {
    this.read();
  }

  override element(index: Numeric, step: bigint, span: Span): Place {
    return new RegisterPlace(this.#context, this.#register, index.value, span, {
      step,
      attributes: index.tag?.attributes,
    });
  }

  label(): string {
    return this.#register.name;
  }
}

/** The first registers of a file side by side, with bits numbered from `origin`. */
export class PackedPlace extends Place {
  readonly #name: string;
  readonly #origin: number;
  readonly #parts: readonly RegisterPlace[];
  readonly #width: number;
  readonly file: FilePlace;

  constructor(
    context: Context,
    name: string,
    register: Register,
    count: number,
    origin: number,
    span: Span,
  ) {
    super(span);
    this.#name = name;
    this.#origin = origin;
    this.#width = register.width;
    const parts = [];
    for (let number = 0n; number < count; number++)
      parts.push(new RegisterPlace(context, register, number, span));
    this.#parts = parts;
    this.file = new FilePlace(context, register, span);
  }

  read(): Value {
    const { width, value, marks } = this.#parts.reduce<Bits>(
      (high, part) => concatenate(high, part.read()),
      bits(0, 0n),
    );
    return numeric("bits", width, value, marks);
  }

  write(value: Value): void {
    this.writeBits(
      undefined,
      0,
      vector(this.#parts.length * this.#width, asNumeric(value, this.span)),
    );
  }

  override writeBits(_whole: Numeric | undefined, first: number, part: Bits): void {
    for (const [number, register] of this.#parts.entries()) {
      const start = number * this.#width;
      const [from, to] = [
        Math.max(first, start),
        Math.min(first + part.width, start + this.#width) - 1,
      ];
      if (from <= to)
        register.writeBits(undefined, from - start, slice(part, from - first, to - first));
    }
  }

  override isAssigned(first = 0, last = Infinity): boolean {
    return this.#parts.some(
      (part, number) =>
        number * this.#width <= last && (number + 1) * this.#width > first && part.isAssigned(),
    );
  }

  override origin(): number {
    return this.#origin;
  }

  label(): string {
    return this.#name;
  }
}

/** A register operand. A write goes to the operand and through to its register. */
export class OperandPlace extends Place {
  readonly #context: Context;
  readonly #cell: Cell;

  constructor(context: Context, cell: Cell, span: Span) {
    super(span);
    this.#context = context;
    this.#cell = cell;
  }

  read(): Numeric {
    return this.#current().contents;
  }

  write(value: Value): void {
    const { name, register, size, number, contents: old } = this.#cell;
    const given = asNumeric(value, this.span);
    const contents = tagged({ ...vector(old.width, given), sum: given.sum }, old.tag);
    this.#context.operands.set(name, { name, register, size, number, contents, isWritten: true });
    for (let part = 0; part < size; part++) {
      const piece =
        size === 1
          ? contents
          : vector(
              register.width,
              slice(contents, part * register.width, (part + 1) * register.width - 1),
            );
      new RegisterPlace(this.#context, register, number.value + BigInt(part), this.span).write(
        piece,
      );
    }
  }

  override isAssigned(): boolean {
    return this.#current().isWritten;
  }

  label(): string {
    return this.#cell.name;
  }

  #current(): Cell {
    return this.#context.operands.get(this.#cell.name) ?? this.#cell;
  }
}

/** Rule effective-address: 64 bits, of which the high word is zero in 32-bit mode. */
export function effectiveAddress({ spec, store }: Context, address: Numeric): Numeric {
  return vector(
    XLEN,
    isInMode(spec, store, "shortAddresses") ? vector(XLEN / 2, address) : address,
  );
}

export function memoryPlace(context: Context, at: Numeric, size: number, span: Span): Place {
  const address = effectiveAddress(context, at).value;
  const inOrder = (value: Bits): Bits =>
    isInMode(context.spec, context.store, "bigEndian") ? swapBytes(value) : value;
  return new ComputedPlace(
    span,
    () => `MEM(${hex(address)}, ${size})`,
    () => {
      context.store.check(address, size);
      return vector(size * 8, inOrder(vector(size * 8, context.store.load(address, size))));
    },
    (value) => {
      const stored = inOrder(fitted(value, size * 8, span));
      context.store.check(address, size);
      context.store.save(address, size, stored);
    },
  );
}
