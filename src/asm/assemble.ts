import { BIGINTS } from "../bits/integers.js";
import { Trap } from "../machine/trap.js";
import { type Decoded, wordBytes } from "../spec/codec.js";
import type { Spec } from "../spec/model.js";
import { linesIn } from "../syntax/assembly-text.js";
import type { Operation } from "../syntax/parse-assembly.js";
import { attempt, fail, throwIfAny, type Diagnostic } from "../text/diagnostic.js";
import { LIMITS } from "../text/limits.js";
import type { Snippet, Span } from "../text/source.js";
import { bytesOf, type Data } from "./directives.js";
import { entryOf, type Startup } from "./entry.js";
import { expand, type ExpandOptions } from "./expand.js";
import type { Scope } from "./expression.js";
import { recogniseAsNotAssembly } from "./foreign.js";
import { linkerOf } from "./function-entries.js";
import { assembleInstruction, type Assembled } from "./instruction.js";
import type { Item } from "./layout.js";
import { Linker } from "./link.js";
import { throwInOrder } from "./origin.js";
import { plainOperations, scopeWithoutSymbols } from "./plain.js";
import { isMnemonic } from "./resolve.js";
import { bytesOfWords } from "./words.js";

export interface PlacedInstruction extends Assembled {
  readonly address: bigint;
  readonly span: Span;
}

export interface Program {
  readonly start: bigint;
  /** The label `_start`, or an exported `main`, or else `start`. */
  readonly entry: bigint;
  /** Absent if it was not assembled from text. */
  readonly startup?: Startup;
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
  options: ExpandOptions = {},
): Program {
  const operations = plainOperations(snippet);
  // A fault is left for the whole assembler to report.
  const plain =
    operations && attempt([], () => assemblePlain(spec, operations, start, isBigEndian));
  return plain ?? assembleWhole(spec, snippet, start, isBigEndian, options);
}

const NO_STARTUP: Startup = { name: undefined, isInDoubt: false, followsAbi: false };

/** Undefined if an instruction is long or has no encoding, for then its place takes more thought. */
function assemblePlain(
  spec: Spec,
  operations: readonly Operation[],
  start: bigint,
  isBigEndian: boolean,
): Program | undefined {
  const all: number[] = [];
  const instructions: PlacedInstruction[] = [];
  let end = start;
  for (const operation of operations) {
    const { decoded, words } = instructionAt(operation, scopeWithoutSymbols(spec, end));
    if (!words || (words.length > 1 && !decoded.under)) return undefined;
    instructions.push({ decoded, words, address: end, span: operation.span });
    all.push(...words);
    end += BIGINTS.of(words.length * wordBytes(spec));
  }
  return {
    start,
    entry: start,
    startup: NO_STARTUP,
    end,
    bytes: bytesOfWords(spec, all, isBigEndian),
    instructions,
  };
}

function assembleWhole(
  spec: Spec,
  snippet: Snippet,
  start: bigint,
  isBigEndian: boolean,
  options: ExpandOptions,
): Program {
  const faults: Diagnostic[] = [];
  const stopIfFaulty = (): void => {
    const isUnread = faults.some(({ code }) => code === "syntax");
    const other = isUnread ? recogniseAsNotAssembly(linesIn(snippet)) : undefined;
    throwIfAny(other ? [other] : []);
    throwInOrder(faults);
  };
  const tryTo = (action: () => unknown): void => {
    if (faults.length >= LIMITS.assemblyFaults) stopIfFaulty();
    attempt(faults, action);
  };
  const linker = new Linker({ spec, start, isBigEndian }, faults);
  if (!expand(snippet, linker, options, faults)) stopIfFaulty();
  const layout = linker.finish();
  for (const constant of layout.constants) tryTo(constant);
  if (faults.some(({ code }) => code === "limit")) stopIfFaulty();
  const bytes = new Uint8Array(Number(layout.end - start));
  const instructions: PlacedInstruction[] = [];
  const linked = linkerOf(layout);
  const place = (item: Item): ArrayLike<number> => {
    const { operation, scope, data } = item;
    if (data) return bytesOfData(item, data, isBigEndian);
    const assembled = instructionAt(linked(item), scope);
    instructions.push({ ...assembled, address: scope.here, span: operation.span });
    return (assembled.words ?? []).flatMap((word) =>
      bytesOf(BigInt(word), wordBytes(spec), isBigEndian),
    );
  };
  for (const item of layout.items)
    tryTo(() => bytes.set(place(item), Number(item.scope.here - start)));
  stopIfFaulty();
  return { start, ...entryOf(layout, start), end: layout.codeEnd, bytes, instructions };
}

/** Assembles text that must be exactly one instruction. */
export function assembleOne(spec: Spec, snippet: Snippet, address: bigint): Decoded {
  const [first, second] = assemble(spec, snippet, address).instructions;
  return first && !second ? first.decoded : fail("usage", "expected one instruction", snippet.span);
}

function instructionAt(operation: Operation, scope: Scope): Assembled {
  const { span } = operation;
  const size = wordBytes(scope.spec);
  if (scope.here % BigInt(size) !== 0n)
    fail(
      "wrong-operand",
      `an instruction must start at a multiple of ${size}`,
      span,
      `put .align ${Math.log2(size)} before it`,
    );
  try {
    return assembleInstruction(operation, scope);
  } catch (thrown) {
    // An alias refuses its operands by calling a function that traps.
    if (thrown instanceof Trap) fail("wrong-operand", thrown.reason ?? thrown.trap, span);
    throw thrown;
  }
}

/** Padding among instructions may be run, so GNU as makes it of `nop`. */
function bytesOfData(
  { operation: { span }, scope, section }: Item,
  data: Data,
  isBigEndian: boolean,
): ArrayLike<number> {
  const nop = { mnemonic: { text: "nop", span }, qualifiers: [], operands: [], span };
  const size = wordBytes(scope.spec);
  const mayRun =
    data.isPadding && section.isCode && data.size % size === 0 && isMnemonic(scope.spec, "nop");
  const [word] = (mayRun && assembleInstruction(nop, scope).words) || [];
  if (word === undefined) return data.bytes();
  const unit = bytesOf(BigInt(word), size, isBigEndian);
  return Uint8Array.from({ length: data.size }, (_, at) => unit[at % size] ?? 0);
}
