import { extracted, raised } from "../bits/arrange.js";
import { ones, type Marked } from "../bits/bits.js";
import type { Register } from "../spec/model.js";
import { parseExpression } from "../syntax/parse.js";
import { error, fail } from "../text/diagnostic.js";
import { snippetText, type Span } from "../text/source.js";
import { suggest } from "../text/suggest.js";
import { Frame, type Cell, type Context } from "./frame.js";
import { isNatural } from "./operators.js";
import { BitsPlace, LanesPlace } from "./part-places.js";
import type { Paths } from "./paths.js";
import { Constant, maskOf, Place, type Run } from "./place.js";
import { readMany } from "./state.js";
import { annotated, asNumeric, sized } from "./value.js";
import type { Members, Numeric, Sized, Value } from "./value.js";

/** How a register was picked from its file. */
interface Picked<N> {
  readonly step: N;
  readonly attributes: Members<N> | undefined;
}

export class RegisterPlace<N> extends Place<N> {
  readonly paths: Paths<N>;
  span: Span;
  readonly register: Register;
  private readonly context: Context<N>;
  private readonly number: N;
  private readonly pick: Picked<N> | undefined;

  /** The number lies inside the file. */
  constructor(context: Context<N>, register: Register, number: N, span: Span, pick?: Picked<N>) {
    super();
    this.paths = context.paths;
    this.span = span;
    this.register = register;
    this.context = context;
    this.number = number;
    this.pick = pick;
  }

  held(): Sized<N> {
    const { register } = this;
    const held = sized("bits", register.width, this.context.state.read(register, this.number));
    this.context.observer?.read?.(register, this.number, held);
    return held;
  }

  /** Rule register-assignment: the value is cut, or zero-extended. */
  write(value: Value<N>): void {
    const mask = this.paths.math.of(ones(this.register.width));
    this.context.state.write(this.register, this.number, asNumeric(value, this.span), mask);
    this.context.observer?.write?.(this.register, this.number, mask);
  }

  override writeBits(_whole: Sized<N>, run: Run<N>, part: Marked<N>): void {
    const { math } = this.paths;
    const mask = math.wrap(maskOf(math, run), this.register.width);
    this.context.state.write(this.register, this.number, raised(math, part, run.shift), mask);
    this.context.observer?.write?.(this.register, this.number, mask);
  }

  override isAssigned(run?: Run<N>): N {
    const { math } = this.paths;
    const mask = this.context.state.assigned(this.register, this.number);
    return math.isNonZero(run ? math.and(mask, maskOf(math, run)) : mask);
  }

  override member(name: string, span: Span): Place<N> {
    const { paths } = this;
    const { fields, lanes, parts, holdsNumbers, width } = this.register;
    const range = fields.get(name.toLowerCase());
    if (range) {
      const shift = paths.math.of(width - 1 - range.last);
      const run = { shift, width: range.last - range.first + 1 };
      const field = { name, isNumber: holdsNumbers };
      return new BitsPlace(this, run, this.context, span, field);
    }
    const laneWidth = lanes.get(name);
    if (laneWidth)
      return new LanesPlace(paths, laneWidth, (index, at) => this.lane(laneWidth, index, at), span);
    if (parts?.names.includes(name)) return this.part(parts, name, span);
    const attribute = paths.present(this.pick?.attributes?.get(name));
    if (attribute) return new Constant(paths, attribute, span);
    const hint = suggest(name, fields.keys());
    return fail("unknown-name", `${this.label()} has no ${name}`, span, hint);
  }

  label(): string {
    const { name, key, count } = this.register;
    return count === undefined ? name : `${key ?? name}${this.paths.example(this.number)}`;
  }

  /** One register of a group, such as `.y`. Each step from the base passes a whole group. */
  private part(parts: NonNullable<Register["parts"]>, name: string, span: Span): Place<N> {
    const { paths } = this;
    const { math } = paths;
    const frame = new Frame(this.context, [], true);
    const stride = asNumeric(frame.evaluate(parseExpression(parts.stride), "exact"), span).value;
    const position = math.of(parts.names.indexOf(name));
    paths.require(math.less(position, stride), () => {
      const size = `${snippetText(parts.stride)} is ${paths.example(stride)}`;
      return error("index-out-of-range", `there is no part ${name} while ${size}`, span);
    });
    const distance = math.multiply(this.pick?.step ?? math.zero, math.subtract(stride, math.one));
    const number = math.add(math.add(this.number, distance), position);
    return registerIn(this.context, this.register, number, span);
  }

  /** The file is one little-endian array, so lanes run on into the following registers. */
  private lane(width: number, given: N, span: Span): Place<N> {
    const { paths, register } = this;
    const { math } = paths;
    paths.require(isNatural(math, given), () =>
      error("index-out-of-range", `lane ${paths.example(given)} is before the first`, span),
    );
    const index = math.maximum(given, math.zero);
    const each = math.of(register.width / width);
    const number = math.add(this.number, math.quotient(index, each));
    const holder = registerIn(this.context, register, number, span);
    const shift = math.multiply(math.remainder(index, each), math.of(width));
    return new BitsPlace(holder, { shift, width }, this.context, span);
  }
}

/** A register of a file, by a number that has yet to be checked. */
function registerIn<N>(
  context: Context<N>,
  register: Register,
  number: N,
  span: Span,
  pick?: Picked<N>,
): RegisterPlace<N> {
  const { paths } = context;
  const last = (register.count ?? 1) - 1;
  paths.require(paths.math.isWithin(number, 0, last), () => {
    const file = `${register.name}, which has registers 0 to ${last}`;
    return error(
      "index-out-of-range",
      `register ${paths.example(number)} is outside ${file}`,
      span,
    );
  });
  return new RegisterPlace(context, register, paths.narrowed(number, last, register), span, pick);
}

export function hasField<N>(place: Place<N>, name: string): place is RegisterPlace<N> {
  return place instanceof RegisterPlace && place.register.fields.has(name.toLowerCase());
}

export class FilePlace<N> extends Place<N> {
  readonly paths: Paths<N>;
  span: Span;
  private readonly context: Context<N>;
  private readonly register: Register;

  constructor(context: Context<N>, register: Register, span: Span) {
    super();
    this.paths = context.paths;
    this.span = span;
    this.context = context;
    this.register = register;
  }

  held(): never {
    const message = `${this.label()} is a file of registers`;
    return fail("wrong-kind", message, this.span, "pick one with [n]");
  }

  write(): void {
    this.held();
  }

  override element(index: Numeric<N>, step: N, span: Span): Place<N> {
    const pick = { step, attributes: index.tag?.attributes };
    return registerIn(this.context, this.register, index.value, span, pick);
  }

  label(): string {
    return this.register.name;
  }
}

export function isFile<N>(place: Place<N> | undefined): place is FilePlace<N> {
  return place instanceof FilePlace;
}

/** The first `count` registers of a file side by side, with bits numbered from `first`. */
interface Packing {
  readonly name: string;
  readonly register: Register;
  readonly count: number;
  readonly first: number;
}

export class PackedPlace<N> extends Place<N> {
  readonly paths: Paths<N>;
  span: Span;
  private readonly context: Context<N>;
  private readonly packing: Packing;

  constructor(context: Context<N>, packing: Packing, span: Span) {
    super();
    this.paths = context.paths;
    this.span = span;
    this.context = context;
    this.packing = packing;
  }

  override file(): Place<N> {
    return new FilePlace(this.context, this.packing.register, this.span);
  }

  held(): Sized<N> {
    const { math } = this.paths;
    const { register, count } = this.packing;
    const all = readMany(math, this.context.state, register, math.zero, count);
    return sized("bits", all.width, all);
  }

  write(value: Value<N>): void {
    this.writeBits(undefined, this.whole(), asNumeric(value, this.span));
  }

  override writeBits(_whole: Sized<N> | undefined, run: Run<N>, part: Marked<N>): void {
    const { math } = this.paths;
    const { register } = this.packing;
    const contents = raised(math, part, run.shift);
    for (const { number, shift, mask } of this.touchedBy(run)) {
      const piece = extracted(math, contents, shift, register.width);
      this.context.state.write(register, number, piece, mask);
    }
  }

  override isAssigned(run = this.whole()): N {
    const { math } = this.paths;
    return this.touchedBy(run).reduce((found, { number, mask }) => {
      const assigned = this.context.state.assigned(this.packing.register, number);
      return math.or(found, math.and(math.isNonZero(mask), math.isNonZero(assigned)));
    }, math.zero);
  }

  override origin(): number {
    return this.packing.first;
  }

  label(): string {
    return this.packing.name;
  }

  private whole(): Run<N> {
    const { register, count } = this.packing;
    return { shift: this.paths.math.zero, width: count * register.width };
  }

  /** The registers that some bits may lie in: where each is in the whole, and which bits it has. */
  private touchedBy(run: Run<N>): { number: N; shift: N; mask: N }[] {
    const { math } = this.paths;
    const { register, count } = this.packing;
    const all = maskOf(math, run);
    const touched = [];
    for (let number = 0; number < count; number++) {
      const shift = math.of((count - 1 - number) * register.width);
      const mask = math.extract(all, shift, register.width);
      if (mask !== math.zero) touched.push({ number: math.of(number), shift, mask });
    }
    return touched;
  }
}

/** A register operand. A write goes to the operand and through to its register. */
export class OperandPlace<N> extends Place<N> {
  readonly paths: Paths<N>;
  span: Span;
  private readonly context: Context<N>;
  private readonly cell: Cell<N>;

  constructor(context: Context<N>, cell: Cell<N>, span: Span) {
    super();
    this.paths = context.paths;
    this.span = span;
    this.context = context;
    this.cell = cell;
  }

  held(): Sized<N> {
    return this.current().contents;
  }

  write(value: Value<N>): void {
    const { math } = this.paths;
    const { name, register, size, number, contents: old } = this.cell;
    const given = asNumeric(value, this.span);
    const contents = annotated(math.vector(old.width, given), given.sum, old.tag);
    const cell = { name, register, size, number, contents, isWritten: math.one };
    this.context.operands.set(name, cell);
    for (let part = 0; part < size; part++) {
      const { width } = register;
      const piece = extracted(math, contents, math.of((size - 1 - part) * width), width);
      const each = math.add(number.value, math.of(part));
      registerIn(this.context, register, each, this.span).write(sized("bits", width, piece));
    }
  }

  override isAssigned(): N {
    return this.current().isWritten;
  }

  label(): string {
    return this.cell.name;
  }

  private current(): Cell<N> {
    return this.context.operands.get(this.cell.name) ?? this.cell;
  }
}
