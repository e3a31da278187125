import type { Decoded } from "../spec/codec.js";
import type { Spec } from "../spec/model.js";
import { parseAssembly, type AssemblyStatement, type Operation } from "../syntax/parse-assembly.js";
import { attempt, fail, throwIfAny, type Diagnostic } from "../text/diagnostic.js";
import { LIMITS } from "../text/limits.js";
import type { Snippet, Span } from "../text/source.js";
import { bytesOf, dataOf, type Data } from "./directives.js";
import { evaluateWritten, type Scope, type Written } from "./expression.js";
import { assembleInstruction, sizeOf, type Assembled } from "./instruction.js";
import { isMnemonic } from "./resolve.js";

export interface PlacedInstruction extends Assembled {
  readonly address: bigint;
  readonly span: Span;
}

export interface Program {
  readonly start: bigint;
  /** The label `_start`, or else `start`. */
  readonly entry: bigint;
  /** The end of the code. Data sections lie after it. */
  readonly end: bigint;
  /** An instruction with no encoding leaves zeros here. */
  readonly bytes: Uint8Array;
  readonly instructions: readonly PlacedInstruction[];
}

/** Directives that say something only to a linker or a debugger. */
const IGNORED =
  /^\s*(?:[\w.$]+:\s*)*\.(?:globl|global|local|weak|type|size|file|ident|machine|abiversion|localentry|cfi_\w+|gnu_attribute)\b/i;
const SECTION_FLAGS = /^(\s*\.section\s+[\w.]+).*/i;
const SECTIONS = new Set([".text", ".data", ".rodata", ".bss", ".section"]);
/** Data starts at a multiple of this after the code. */
const DATA_ALIGNMENT = 16n;

interface Item {
  readonly operation: Operation;
  readonly scope: Scope;
  readonly data: Data | undefined;
}

/** Assembles a program that is to lie at `start`. It reports every faulty line, not only the first. */
export function assemble(
  spec: Spec,
  snippet: Snippet,
  start: bigint,
  isBigEndian = false,
): Program {
  const faults: Diagnostic[] = [];
  const lines = snippet.lines.map((line) => ({
    ...line,
    text: line.text.replace(SECTION_FLAGS, "$1").replace(/[^;]+/g, withoutIgnored),
  }));
  const { code, data } = inSections(parseAssembly({ ...snippet, lines }, faults));
  const layout = new Layout(spec, start, isBigEndian, faults);
  const end = layout.place(code);
  if (data.length > 0) layout.here += -layout.here & (DATA_ALIGNMENT - 1n);
  const bytes = new Uint8Array(Number(layout.place(data) - start));
  const instructions: PlacedInstruction[] = [];
  for (const { operation, scope, data: filler } of layout.items) {
    attempt(faults, () => {
      const offset = Number(scope.here - start);
      const padding =
        filler?.isPadding && scope.here < end
          ? paddingFor(operation, scope, filler.size)
          : undefined;
      if (filler && !padding) return bytes.set(filler.bytes(scope), offset);
      if (scope.here % 4n !== 0n)
        fail(
          "wrong-operand",
          "an instruction must start at a multiple of 4",
          operation.span,
          "put .align 2 before it",
        );
      const assembled = padding ? undefined : assembleInstruction(operation, scope);
      if (assembled) instructions.push({ ...assembled, address: scope.here, span: operation.span });
      return bytes.set(
        (padding ?? assembled?.words ?? []).flatMap((word) =>
          bytesOf(BigInt(word), 4, isBigEndian),
        ),
        offset,
      );
    });
  }
  throwIfAny(faults.toSorted((one, other) => (one.span?.start ?? 0) - (other.span?.start ?? 0)));
  return { start, entry: layout.symbols.get("_start")?.value ?? start, end, bytes, instructions };
}

/** Assembles text that must be exactly one instruction. */
export function assembleOne(spec: Spec, snippet: Snippet, address: bigint): Decoded {
  const [first, second] = assemble(spec, snippet, address).instructions;
  return first && !second ? first.decoded : fail("usage", "expected one instruction", snippet.span);
}

/** Keeps the labels before a directive that is skipped. */
function withoutIgnored(statement: string): string {
  return IGNORED.test(statement)
    ? (/^\s*(?:[\w.$]+:\s*)*/.exec(statement)?.[0] ?? "").padEnd(statement.length)
    : statement;
}

/** Padding among instructions may be run, so GNU as makes it of `nop`. */
function paddingFor({ span }: Operation, scope: Scope, size: number): number[] | undefined {
  if (scope.here % 4n !== 0n || !isMnemonic(scope.spec, "nop")) return undefined;
  const [word] =
    assembleInstruction(
      { mnemonic: { text: "nop", span }, qualifiers: [], operands: [], span },
      scope,
    ).words ?? [];
  return word === undefined ? undefined : Array.from({ length: size / 4 }, () => word);
}

function inSections(
  statements: readonly AssemblyStatement[],
): Record<"code" | "data", AssemblyStatement[]> {
  const sections: Record<"code" | "data", AssemblyStatement[]> = { code: [], data: [] };
  let current = sections.code;
  for (const statement of statements) {
    const name = statement.operation?.mnemonic.text.toLowerCase() ?? "";
    current.push(SECTIONS.has(name) ? { ...statement, operation: undefined } : statement);
    const named = statement.operation?.operands[0]?.expression;
    const section = name === ".section" && named && "text" in named ? named.text : name;
    if (SECTIONS.has(name)) current = /^"?\.text/.test(section) ? sections.code : sections.data;
  }
  return sections;
}

/** The first pass: gives every label and statement its address. */
class Layout {
  readonly items: Item[] = [];
  readonly symbols = new Map<string, Omit<Written, "span">>();
  here: bigint;
  readonly #spec: Spec;
  readonly #start: bigint;
  readonly #isBigEndian: boolean;
  readonly #faults: Diagnostic[];
  /** For each numeric label, the item that follows each of its definitions, and its address. */
  readonly #locals = new Map<string, { position: number; address: bigint }[]>();

  constructor(spec: Spec, start: bigint, isBigEndian: boolean, faults: Diagnostic[]) {
    this.#spec = spec;
    this.#start = start;
    this.here = start;
    this.#isBigEndian = isBigEndian;
    this.#faults = faults;
  }

  place(statements: readonly AssemblyStatement[]): bigint {
    for (const { labels, operation } of statements) {
      attempt(this.#faults, () => {
        for (const { text, span } of labels) {
          if (/^\d+$/.test(text))
            this.#locals.set(text, [
              ...(this.#locals.get(text) ?? []),
              { position: this.items.length, address: this.here },
            ]);
          else this.#define(text, { value: this.here, isAddress: true }, span);
        }
        if (operation) this.#add(operation);
      });
    }
    return this.here;
  }

  #add(operation: Operation): void {
    const scope = this.#scope();
    const name = operation.mnemonic.text.toLowerCase();
    if (name === ".set" || name === ".equ") {
      const [symbol, value, extra] = operation.operands.map(({ expression }) => expression);
      if (symbol?.kind !== "symbol" || !value || extra)
        fail("wrong-operand", `${name} takes a name and a value`, operation.span);
      this.#define(symbol.text, evaluateWritten(value, scope), symbol.span);
      return;
    }
    const data = name.startsWith(".") ? dataOf(operation, scope, this.#isBigEndian) : undefined;
    const next = this.here + BigInt(data?.size ?? sizeOf(this.#spec, operation));
    if (next - this.#start > LIMITS.memory)
      fail("limit", `the program is larger than ${LIMITS.memory / 2 ** 20} MiB`, operation.span);
    this.items.push({ operation, scope, data });
    this.here = next;
  }

  #define(name: string, value: Omit<Written, "span">, span: Span): void {
    if (this.symbols.has(name)) fail("wrong-operand", `${name} is defined twice`, span);
    this.symbols.set(name, value);
  }

  #scope(): Scope {
    const position = this.items.length;
    return {
      spec: this.#spec,
      here: this.here,
      symbol: (name) => this.symbols.get(name),
      names: () => this.symbols.keys(),
      local: (label, isForward) => {
        const all = this.#locals.get(label) ?? [];
        return (
          isForward
            ? all.find((each) => each.position > position)
            : all.findLast((each) => each.position <= position)
        )?.address;
      },
    };
  }
}
