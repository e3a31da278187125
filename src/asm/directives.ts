import type { AssemblyExpression, Operation } from "../syntax/parse-assembly.js";
import { bytesOfText } from "../syntax/quoted.js";
import { fail } from "../text/diagnostic.js";
import { LIMITS } from "../text/limits.js";
import { count } from "../text/numbers.js";
import { suggest } from "../text/suggest.js";
import { floatBits } from "./decimal.js";
import { evaluateWritten, type Scope } from "./expression.js";
import { SECTION_DIRECTIVES } from "./sections.js";
import { CONSTANT_DIRECTIVES } from "./symbols.js";

/** What a directive places. It is sized first, and filled once every label is known. */
export interface Data {
  readonly size: number;
  readonly bytes: () => ArrayLike<number>;
  /** What its section must start at a multiple of. */
  readonly alignment?: bigint;
  /** It aligns, and names no byte to fill with. */
  readonly isPadding?: boolean;
}

export interface Surroundings {
  readonly isBigEndian: boolean;
  readonly sectionStart: bigint;
}

/** Directives that say something only to a linker or a debugger. */
const IGNORED =
  /^\.(?:globa?l|local|weak|hidden|protected|internal|extern|type|size|file|loc|ident|machine|abiversion|cfi_\w+|gnu_attribute)$/;
const MOST_BYTES = BigInt(LIMITS.memory);
const MOST_ALIGNMENT_POWER = 16n;

export function isIgnored(name: string): boolean {
  return IGNORED.test(name);
}

export function bytesOf(value: bigint, size: number, isBigEndian: boolean): number[] {
  const bytes = Array.from({ length: size }, (_, at) =>
    Number(BigInt.asUintN(8, value >> BigInt(8 * at))),
  );
  return isBigEndian ? bytes.toReversed() : bytes;
}

/** The bytes from an address to the next multiple of `alignment`. */
export function gapAt(address: bigint, alignment: bigint): bigint {
  return -address & (alignment - 1n);
}

/** One use of a directive. */
class Use {
  readonly expressions: readonly AssemblyExpression[];
  readonly operation: Operation;
  readonly scope: Scope;
  readonly surroundings: Surroundings;

  constructor(operation: Operation, scope: Scope, surroundings: Surroundings) {
    this.operation = operation;
    this.scope = scope;
    this.surroundings = surroundings;
    this.expressions = operation.operands.map(({ expression, isBase }) =>
      isBase ? fail("wrong-operand", "expected a comma before this", expression.span) : expression,
    );
  }

  /** Says what the operands are, as in `a size[, a byte]`. */
  takes(shape: string): void {
    if (this.expressions.length <= shape.split(",").length && this.isGiven(0)) return;
    fail("wrong-operand", `${this.operation.mnemonic.text} takes ${shape}`, this.operation.span);
  }

  isGiven(at: number): boolean {
    return (this.expressions[at]?.kind ?? "omitted") !== "omitted";
  }

  number(at: number, least: bigint, most: bigint, usual?: bigint): bigint {
    if (usual !== undefined && !this.isGiven(at)) return usual;
    const expression = this.expressions[at] ?? { kind: "omitted", span: this.operation.span };
    const { value, span } = evaluateWritten(expression, this.scope);
    if (value >= least && value <= most) return value;
    return fail("wrong-operand", `expected a number from ${least} to ${most}, not ${value}`, span);
  }

  alignment(at: number, usual?: bigint): bigint {
    const value = this.number(at, 0n, 1n << MOST_ALIGNMENT_POWER, usual) || 1n;
    if ((value & (value - 1n)) === 0n) return value;
    return fail("wrong-operand", `${value} is not a power of 2`, this.expressions[at]?.span);
  }

  /** A run of the byte that an operand gives, or of zeros. */
  filled(size: bigint, at: number): Data {
    const bytes = (): Uint8Array =>
      new Uint8Array(Number(size)).fill(Number(this.number(at, -128n, 255n, 0n)));
    return { size: Number(size), bytes };
  }
}

type Directive = (use: Use) => Data;

function integers(size: number): Directive {
  return ({ expressions, scope, surroundings }) => ({
    size: size * expressions.length,
    bytes: () =>
      expressions.flatMap((expression, at) => {
        const here = scope.here + BigInt(at * size);
        const { value, span } = evaluateWritten(expression, { ...scope, here });
        // As in GNU as, either the number or its negative must fit.
        const signed = BigInt.asIntN(64, value);
        if ((signed < 0n ? -signed : signed) >> BigInt(8 * size) !== 0n)
          fail("wrong-operand", `${value} does not fit in ${count(size, "byte")}`, span);
        return bytesOf(value, size, surroundings.isBigEndian);
      }),
  });
}

function floats(size: number): Directive {
  return ({ expressions, surroundings: { isBigEndian } }) => ({
    size: size * expressions.length,
    bytes: () => expressions.flatMap((each) => bytesOf(floatBits(each, size), size, isBigEndian)),
  });
}

function texts(ending: readonly number[]): Directive {
  return ({ expressions }) => {
    const bytes = expressions.flatMap((expression) =>
      expression.kind === "text"
        ? [...bytesOfText(expression.text), ...ending]
        : fail("wrong-operand", "expected quoted text", expression.span),
    );
    return { size: bytes.length, bytes: () => bytes };
  };
}

function aligned(alignmentOf: (use: Use) => bigint): Directive {
  return (use) => {
    use.takes("an alignment[, a byte[, the most to skip]]");
    const alignment = alignmentOf(use);
    const [gap, most] = [gapAt(use.scope.here, alignment), use.number(2, 0n, MOST_BYTES, 0n)];
    const size = most !== 0n && gap > most ? 0n : gap;
    return { ...use.filled(size, 1), alignment, isPadding: !use.isGiven(1) };
  };
}

const space: Directive = (use) => {
  use.takes("a size[, a byte]");
  return use.filled(use.number(0, 0n, MOST_BYTES), 1);
};

const origin: Directive = (use) => {
  use.takes("an offset in the section[, a byte]");
  const { scope, surroundings, expressions, operation } = use;
  const { value, isAddress } = evaluateWritten(
    expressions[0] ?? { kind: "omitted", span: operation.span },
    scope,
  );
  const gap = (isAddress ? value : surroundings.sectionStart + value) - scope.here;
  if (gap < 0n) fail("wrong-operand", ".org cannot move backwards", operation.span);
  return use.filled(gap > MOST_BYTES ? MOST_BYTES + 1n : gap, 1);
};

const fill: Directive = (use) => {
  use.takes("a count[, a size[, a value]]");
  const [copies, size] = [use.number(0, 0n, MOST_BYTES), Number(use.number(1, 0n, 8n, 1n))];
  const bytes = (): Uint8Array => {
    // GNU as keeps four bytes of the value, and puts any zeros after them.
    const kept = Math.min(size, 4);
    const most = (1n << BigInt(8 * kept)) - 1n;
    const value = use.number(2, ~(most / 2n), most, 0n);
    const unit = bytesOf(value, kept, use.surroundings.isBigEndian);
    return new Uint8Array(Number(copies) * size).map((_, at) => unit[at % size] ?? 0);
  };
  return { size: Number(copies) * size, bytes };
};

const common: Directive = (use) => {
  use.takes("a name, a size[, an alignment]");
  const alignment = use.alignment(2, 8n);
  const size = gapAt(use.scope.here, alignment) + use.number(1, 0n, MOST_BYTES);
  return { size: Number(size), bytes: () => [], alignment };
};

const DIRECTIVES = new Map(
  Object.entries({
    ".byte": integers(1),
    ".short .word .hword .2byte": integers(2),
    ".long .int .4byte": integers(4),
    ".quad .llong .8byte": integers(8),
    ".float .single": floats(4),
    ".double": floats(8),
    ".ascii": texts([]),
    ".asciz .string": texts([0]),
    ".space .skip .zero": space,
    ".fill": fill,
    ".org": origin,
    ".align .p2align": aligned((use) => 1n << use.number(0, 0n, MOST_ALIGNMENT_POWER)),
    ".balign": aligned((use) => use.alignment(0)),
    ".comm .lcomm": common,
  }).flatMap(([names, directive]) => names.split(" ").map((name) => [name, directive] as const)),
);

const NAMES = [...DIRECTIVES.keys(), ...SECTION_DIRECTIVES, ...CONSTANT_DIRECTIVES.keys()];

/** Whether a name is one that places bytes, defines a constant, picks a section or is skipped. */
export function isDirective(name: string): boolean {
  return NAMES.includes(name) || isIgnored(name);
}

export function dataOf(operation: Operation, scope: Scope, surroundings: Surroundings): Data {
  const { text, span } = operation.mnemonic;
  const directive =
    DIRECTIVES.get(text.toLowerCase()) ??
    fail(
      "unknown-mnemonic",
      `${text} is not a directive that msb0 has`,
      span,
      suggest(text.toLowerCase(), NAMES),
    );
  const [qualifier] = operation.qualifiers;
  if (qualifier) fail("wrong-operand", "a directive takes no qualifiers", qualifier.span);
  return directive(new Use(operation, scope, surroundings));
}
