import { wordBytes } from "../spec/codec.js";
import { MAX_XLEN, type Spec } from "../spec/model.js";
import {
  namesIn,
  type AssemblyExpression,
  type Operation,
  type Word,
} from "../syntax/parse-assembly.js";
import { attempt, fail, type Diagnostic } from "../text/diagnostic.js";
import { LIMITS } from "../text/limits.js";
import { TOC } from "./abi.js";
import { dataOf, gapAt, isIgnored, type Data } from "./directives.js";
import { evaluateWritten, type Scope } from "./expression.js";
import { sizeOf } from "./instruction.js";
import { instructionBehind } from "./resolve.js";
import { COMMON_DIRECTIVES, TEXT, type Section, type SectionedStatement } from "./sections.js";
import { CONSTANT_DIRECTIVES, Symbols } from "./symbols.js";

/** An instruction, or with `data` a directive that places bytes. */
export interface Item {
  readonly operation: Operation;
  readonly scope: Scope;
  readonly section: Section;
  readonly data: Data | undefined;
}

export interface Target {
  readonly spec: Spec;
  readonly start: bigint;
  readonly isBigEndian: boolean;
}

interface Extent {
  readonly start: bigint;
  end: bigint;
  alignment: bigint;
}

/** The least alignment of a section that is not code. */
const DATA_ALIGNMENT = 16n;
/** The TOC pointer lies this far into the data, so that signed offsets reach 64 KiB of it. */
const TOC_BIAS = 0x8000n;

/** One pass over a program, given where its sections start. */
export class Layout {
  readonly items: Item[] = [];
  readonly extents = new Map<Section, Extent>();
  readonly symbols: Symbols;
  /** For a function with `.localentry`, how far into it a branch goes. */
  readonly localEntries = new Map<string, bigint>();
  /** Each works out one constant, so that a fault in it is reported even if nothing uses it. */
  readonly constants: (() => unknown)[] = [];
  /** What the program says to a linker. */
  readonly declarations = { exported: new Set<string>(), namesAbi: false };
  readonly #target: Target;
  readonly #starts: ReadonlyMap<Section, bigint>;

  /** With no start given, `.text` is at the target's and any other section at 0. */
  constructor(target: Target, starts: ReadonlyMap<Section, bigint> = new Map()) {
    this.#target = target;
    this.#starts = starts;
    this.symbols = new Symbols(target.spec);
  }

  get codeEnd(): bigint {
    return this.#endOf(({ isCode }) => isCode);
  }

  get end(): bigint {
    return this.#endOf(() => true);
  }

  add({ labels, operation, section }: SectionedStatement, faults: Diagnostic[]): void {
    const extent = this.#extentOf(section);
    this.extents.set(section, extent);
    if (operation) this.#keepInBlock(operation, section, extent, faults);
    for (const label of labels) attempt(faults, () => this.symbols.addLabel(label, extent.end));
    if (operation) attempt(faults, () => this.#add(withOrigin(operation), section, extent));
  }

  /** What names mean after the last statement, for one that comes next in a section. */
  scopeIn(section: Section): Scope {
    return this.symbols.scopeAt(this.#extentOf(section).end);
  }

  /** Defines what depends on the whole program. */
  finish(): this {
    const span = this.items[0]?.operation.span;
    if (span && !this.symbols.has(TOC)) {
      const data = this.codeEnd + gapAt(this.codeEnd, DATA_ALIGNMENT);
      this.symbols.addLabel({ text: TOC, span }, data + TOC_BIAS);
    }
    return this;
  }

  /** As in GNU as, the statement's labels move with the instruction, and the section is aligned to the block. */
  #keepInBlock(operation: Operation, section: Section, extent: Extent, faults: Diagnostic[]): void {
    const { spec } = this.#target;
    const block = BigInt((spec.widths.block ?? 0) / 8);
    if (!block || !instructionBehind(spec, operation.mnemonic.text)?.encoding?.isLong) return;
    if (block > extent.alignment) extent.alignment = block;
    if (gapAt(extent.end, block) !== BigInt(spec.widths.word / 8)) return;
    const { mnemonic, span } = operation;
    const nop = { mnemonic: { ...mnemonic, text: "nop" }, qualifiers: [], operands: [], span };
    attempt(faults, () => this.#add(nop, section, extent));
  }

  #extentOf(section: Section): Extent {
    const start = this.#starts.get(section) ?? (section.name === TEXT ? this.#target.start : 0n);
    const alignment = section.isCode ? BigInt(wordBytes(this.#target.spec)) : DATA_ALIGNMENT;
    return this.extents.get(section) ?? { start, end: start, alignment };
  }

  #endOf(isWanted: (section: Section) => boolean): bigint {
    return [...this.extents].reduce(
      (most, [section, { end }]) => (isWanted(section) && end > most ? end : most),
      this.#target.start,
    );
  }

  #add(operation: Operation, section: Section, extent: Extent): void {
    const { spec, start, isBigEndian } = this.#target;
    const name = operation.mnemonic.text.toLowerCase();
    const scope = this.symbols.scopeAt(extent.end);
    if (name === ".abiversion" || name === ".localentry") this.declarations.namesAbi = true;
    if (name === ".globl" || name === ".global")
      for (const each of namesIn(operation)) this.declarations.exported.add(each);
    if (isIgnored(name)) return;
    const kind = CONSTANT_DIRECTIVES.get(name);
    if (kind) {
      this.constants.push(this.symbols.addConstant(...namedValue(operation), kind, scope));
      return;
    }
    if (name === ".localentry") {
      const [symbol, value] = namedValue(operation);
      // The value 1 is no offset: it says that the function does not keep r2.
      this.localEntries.set(symbol.text, evaluateWritten(value, scope).value & ~1n);
      return;
    }
    const data = name.startsWith(".")
      ? dataOf(operation, scope, { isBigEndian, sectionStart: extent.start })
      : undefined;
    const size = BigInt(data?.size ?? sizeOf(spec, operation));
    if (extent.end + size - start > LIMITS.memory)
      fail("limit", `the program is larger than ${LIMITS.memory / 2 ** 20} MiB`, operation.span);
    const { xlen } = spec.widths;
    // With 64 bits a program may lie across the top, as memory wraps there.
    if (xlen < MAX_XLEN && extent.end + size > 1n << BigInt(xlen))
      fail("limit", `the program does not fit below address 2 to the ${xlen}`, operation.span);
    if (data?.alignment && data.alignment > extent.alignment) extent.alignment = data.alignment;
    if (data?.alignment && COMMON_DIRECTIVES.includes(name))
      this.symbols.addLabel(nameIn(operation), extent.end + gapAt(extent.end, data.alignment));
    this.items.push({ operation, scope, data, section });
    extent.end += size;
  }
}

/** `. = place` is `.org place`. */
function withOrigin(operation: Operation): Operation {
  const { mnemonic, operands } = operation;
  const first = operands[0]?.expression;
  const isSet = CONSTANT_DIRECTIVES.has(mnemonic.text.toLowerCase());
  if (!isSet || first?.kind !== "symbol" || first.text !== ".") return operation;
  return { ...operation, mnemonic: { ...mnemonic, text: ".org" }, operands: operands.slice(1) };
}

function nameIn({ mnemonic, operands: [first], span }: Operation): Word {
  return first?.expression.kind === "symbol"
    ? first.expression
    : fail("wrong-operand", `${mnemonic.text} takes a name and a value`, span);
}

function namedValue(operation: Operation): [Word, AssemblyExpression] {
  const { mnemonic, operands, span } = operation;
  const [, value, extra] = operands;
  if (!value || extra) fail("wrong-operand", `${mnemonic.text} takes a name and a value`, span);
  return [nameIn(operation), value.expression];
}
