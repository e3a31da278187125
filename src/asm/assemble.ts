import { Trap } from "../machine/trap.js";
import type { Decoded } from "../spec/codec.js";
import type { Spec } from "../spec/model.js";
import { parseAssembly, type Operation } from "../syntax/parse-assembly.js";
import { attempt, fail, throwIfAny, type Diagnostic } from "../text/diagnostic.js";
import type { Snippet, Span } from "../text/source.js";
import { bytesOf, type Data } from "./directives.js";
import type { Scope } from "./expression.js";
import { assembleInstruction, type Assembled } from "./instruction.js";
import { layOut, type Item, type Layout } from "./layout.js";
import { isMnemonic } from "./resolve.js";
import { inSections } from "./sections.js";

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

/** Assembles a program that is to lie at `start`. It reports every faulty line, not only the first. */
export function assemble(
  spec: Spec,
  snippet: Snippet,
  start: bigint,
  isBigEndian = false,
): Program {
  const faults: Diagnostic[] = [];
  const statements = inSections(parseAssembly(snippet, faults), faults);
  const layout = layOut(statements, { spec, start, isBigEndian }, faults);
  for (const constant of layout.constants) attempt(faults, constant);
  if (faults.some(({ code }) => code === "limit")) throwInOrder(faults);
  const bytes = new Uint8Array(Number(layout.end - start));
  const instructions: PlacedInstruction[] = [];
  const place = (item: Item): ArrayLike<number> => {
    const { operation, scope, data } = item;
    if (data) return bytesOfData(item, data, isBigEndian);
    const assembled = instructionAt(withLocalEntries(operation, layout), scope);
    instructions.push({ ...assembled, address: scope.here, span: operation.span });
    return (assembled.words ?? []).flatMap((word) => bytesOf(BigInt(word), 4, isBigEndian));
  };
  for (const item of layout.items)
    attempt(faults, () => bytes.set(place(item), Number(item.scope.here - start)));
  throwInOrder(faults);
  const entry = layout.symbols.scopeAt(start).symbol("_start")?.value ?? start;
  return { start, entry, end: layout.codeEnd, bytes, instructions };
}

/** Assembles text that must be exactly one instruction. */
export function assembleOne(spec: Spec, snippet: Snippet, address: bigint): Decoded {
  const [first, second] = assemble(spec, snippet, address).instructions;
  return first && !second ? first.decoded : fail("usage", "expected one instruction", snippet.span);
}

/** A faulty constant is met again at each use, and is reported once. */
function throwInOrder(faults: readonly Diagnostic[]): void {
  const distinct = new Map(faults.map((fault) => [`${fault.span?.start} ${fault.message}`, fault]));
  throwIfAny(
    [...distinct.values()].toSorted((a, b) => (a.span?.start ?? 0) - (b.span?.start ?? 0)),
  );
}

function instructionAt(operation: Operation, scope: Scope): Assembled {
  const { span } = operation;
  if (scope.here % 4n !== 0n)
    fail(
      "wrong-operand",
      "an instruction must start at a multiple of 4",
      span,
      "put .align 2 before it",
    );
  try {
    return assembleInstruction(operation, scope);
  } catch (thrown) {
    // An alias refuses its operands by calling a function that traps.
    if (thrown instanceof Trap) fail("wrong-operand", thrown.reason ?? thrown.trap, span);
    throw thrown;
  }
}

/** As a linker would, sends a branch past the code with which a function finds its TOC from r12. */
function withLocalEntries(operation: Operation, { localEntries }: Layout): Operation {
  const operands = operation.operands.map((operand): typeof operand => {
    const { expression: left } = operand;
    const offset = left.kind === "symbol" ? localEntries.get(left.text) : undefined;
    if (!offset) return operand;
    const { span } = left;
    const right = { kind: "number", text: String(offset), span } as const;
    return { ...operand, expression: { kind: "binary", operator: "+", left, right, span } };
  });
  return { ...operation, operands };
}

/** Padding among instructions may be run, so GNU as makes it of `nop`. */
function bytesOfData(
  { operation: { span }, scope, isInCode }: Item,
  data: Data,
  isBigEndian: boolean,
): ArrayLike<number> {
  const nop = { mnemonic: { text: "nop", span }, qualifiers: [], operands: [], span };
  const mayRun = data.isPadding && isInCode && data.size % 4 === 0 && isMnemonic(scope.spec, "nop");
  const [word] = (mayRun && assembleInstruction(nop, scope).words) || [];
  if (word === undefined) return data.bytes();
  const unit = bytesOf(BigInt(word), 4, isBigEndian);
  return Uint8Array.from({ length: data.size }, (_, at) => unit[at % 4] ?? 0);
}
