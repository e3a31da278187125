import type { Spec } from "../spec/model.js";
import type { AssemblyExpression, Operation, Word } from "../syntax/parse-assembly.js";
import { attempt, fail, type Diagnostic } from "../text/diagnostic.js";
import { LIMITS } from "../text/limits.js";
import { dataOf, gapAt, isIgnored, type Data } from "./directives.js";
import { evaluateWritten, TOC, type Scope } from "./expression.js";
import { sizeOf } from "./instruction.js";
import { COMMON_DIRECTIVES, TEXT, type Section, type SectionedStatement } from "./sections.js";
import { Symbols } from "./symbols.js";

/** An instruction, or with `data` a directive that places bytes. */
export interface Item {
  readonly operation: Operation;
  readonly scope: Scope;
  readonly isInCode: boolean;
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

/** The least alignments of a section. */
const [CODE_ALIGNMENT, DATA_ALIGNMENT] = [4n, 16n];
/** The TOC pointer lies this far into the data, so that signed offsets reach 64 KiB of it. */
const TOC_BIAS = 0x8000n;

/** Gives every label and statement its address: `.text` first, then other code, then data. */
export function layOut(
  statements: readonly SectionedStatement[],
  target: Target,
  faults: Diagnostic[],
): Layout {
  if (statements.every(({ section }) => section.name === TEXT))
    return new Layout(statements, target, new Map(), faults);
  // A trial with every later section at 0 finds their sizes.
  const { extents } = new Layout(statements, target, new Map(), []);
  const rank = ({ name, isCode }: Section): number => (name === TEXT ? 0 : isCode ? 1 : 2);
  const starts = new Map<Section, bigint>();
  let next = target.start;
  for (const [section, extent] of [...extents].toSorted(([a], [b]) => rank(a) - rank(b))) {
    if (section.name !== TEXT && extent.end > extent.start) next += gapAt(next, extent.alignment);
    starts.set(section, next);
    next += extent.end - extent.start;
  }
  const layout = new Layout(statements, target, starts, faults);
  for (const [section, { start, end }] of layout.extents) {
    const trial = extents.get(section);
    if (faults.length === 0 && trial && trial.end - trial.start !== end - start)
      fail(
        "wrong-operand",
        `the size of ${section.name} depends on where the sections lie`,
        statements.find((each) => each.section === section && each.operation)?.operation?.span,
      );
  }
  return layout;
}

/** One pass over a program, given where its sections start. */
export class Layout {
  readonly items: Item[] = [];
  readonly extents = new Map<Section, Extent>();
  readonly symbols: Symbols;
  /** For a function with `.localentry`, how far into it a branch goes. */
  readonly localEntries = new Map<string, bigint>();
  /** Each works out one constant, so that a fault in it is reported even if nothing uses it. */
  readonly constants: (() => unknown)[] = [];
  readonly codeEnd: bigint;
  readonly end: bigint;
  readonly #target: Target;

  constructor(
    statements: readonly SectionedStatement[],
    target: Target,
    starts: ReadonlyMap<Section, bigint>,
    faults: Diagnostic[],
  ) {
    this.#target = target;
    this.symbols = new Symbols(target.spec);
    for (const { labels, operation, section } of statements) {
      const start = starts.get(section) ?? (section.name === TEXT ? target.start : 0n);
      const alignment = section.isCode ? CODE_ALIGNMENT : DATA_ALIGNMENT;
      const extent = this.extents.get(section) ?? { start, end: start, alignment };
      this.extents.set(section, extent);
      for (const label of labels) attempt(faults, () => this.symbols.addLabel(label, extent.end));
      if (operation) attempt(faults, () => this.#add(operation, section, extent));
    }
    const endOf = (extents: [Section, Extent][]): bigint =>
      extents.reduce((most, [, { end }]) => (end > most ? end : most), target.start);
    this.codeEnd = endOf([...this.extents].filter(([{ isCode }]) => isCode));
    this.end = endOf([...this.extents]);
    const span = this.items[0]?.operation.span;
    if (span && !this.symbols.has(TOC)) {
      const data = this.codeEnd + gapAt(this.codeEnd, DATA_ALIGNMENT);
      this.symbols.addLabel({ text: TOC, span }, data + TOC_BIAS);
    }
  }

  #add(operation: Operation, section: Section, extent: Extent): void {
    const { spec, start, isBigEndian } = this.#target;
    const name = operation.mnemonic.text.toLowerCase();
    const scope = this.symbols.scopeAt(extent.end);
    if (isIgnored(name)) return;
    if (name === ".set" || name === ".equ") {
      const meaning = this.symbols.addConstant(...namedValue(operation), scope);
      // Working out now what can be keeps a long chain of definitions from nesting.
      attempt([], meaning);
      this.constants.push(meaning);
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
    if (data?.alignment && data.alignment > extent.alignment) extent.alignment = data.alignment;
    if (data?.alignment && COMMON_DIRECTIVES.includes(name))
      this.symbols.addLabel(nameIn(operation), extent.end + gapAt(extent.end, data.alignment));
    this.items.push({ operation, scope, data, isInCode: section.isCode });
    extent.end += size;
  }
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
