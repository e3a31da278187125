import { ones, swapBytes } from "../bits/bits.js";
import { Interrupt, runStatements } from "../interp/body.js";
import { contextFor } from "../interp/context.js";
import { Frame, type Context, type Control, type Observer } from "../interp/frame.js";
import { runInstruction } from "../interp/instruction.js";
import { fieldValues, readOperands } from "../interp/operands.js";
import { isSet } from "../interp/operators.js";
import { effectiveAddress } from "../interp/state-places.js";
import { integer, vector, type Value } from "../interp/value.js";
import { isInMode, type Machine, type Store } from "../machine/machine.js";
import { after } from "../machine/memory.js";
import { Overlay } from "../machine/overlay.js";
import { ILLEGAL_INSTRUCTION, Trap } from "../machine/trap.js";
import { prefixedOf } from "../prefix/prefixed.js";
import { decode, decodePair, prefixOf, type Decoded } from "../spec/codec.js";
import { WORD, XLEN, type Lacks } from "../spec/model.js";
import { CIA, NIA } from "../spec/registers.js";
import { parseExpression, parseRunnable } from "../syntax/parse.js";
import { throwIfAny } from "../text/diagnostic.js";
import { memoise } from "../text/memoise.js";
import { snippetText, type Snippet } from "../text/source.js";

/** What one instruction did. */
export interface Step {
  /** What it changed, already committed. */
  readonly writes: Overlay;
  /** If it trapped, `pc` still points at it. */
  readonly trap: Trap | undefined;
  /** It stopped between two elements, with `pc` still pointing at it. */
  readonly isInterrupted?: boolean;
}

export function fetchWord(machine: Machine, address: bigint): number {
  const word = vector(WORD, machine.load(address, WORD / 8));
  return Number((isInMode(machine.spec, machine, "bigEndian") ? swapBytes(word) : word).value);
}

const valuesOf = memoise(({ instruction, fields }: Decoded): ReadonlyMap<string, Value> =>
  fieldValues(instruction, fields),
);

/** The instruction at an address, and its words. Undefined if they are no instruction. */
export function fetchInstruction(
  machine: Machine,
  address: bigint,
): { words: number[]; decoded: Decoded | undefined } {
  const { spec } = machine;
  const first = fetchWord(machine, address);
  if (!prefixOf(spec, first)) return { words: [first], decoded: decode(spec, first) };
  const second = fetchWord(machine, after(address, 4));
  return { words: [first, second], decoded: decodePair(spec, first, second) };
}

/** The context in which an instruction's code runs, with NIA set. Its operands are not yet read. */
export function contextOf(
  machine: Machine,
  store: Store,
  decoded: Decoded,
  observer?: Observer,
  control?: Control,
): Context {
  const { spec } = machine;
  const plain = contextFor(spec, store, valuesOf(decoded), decoded.instruction, observer);
  machine.write(
    NIA.slot,
    effectiveAddress(plain, integer(machine.pc + (decoded.under ? 8n : 4n))),
    ones(XLEN),
  );
  if (!decoded.under) return plain;
  const prefixed = prefixedOf(spec, decoded);
  if (prefixed instanceof Trap) throw prefixed;
  return { ...plain, fields: prefixed.fields, scalarFields: plain.fields, control };
}

/**
 * Runs one instruction on the reference interpreter. Rule precise-traps: one that traps changes
 * nothing, apart from the elements that a prefix has already finished.
 */
export function step(
  machine: Machine,
  decoded: Decoded,
  observer?: Observer,
  control?: Control,
): Step {
  const { spec } = machine;
  const { instruction, under } = decoded;
  const current = machine.read(CIA.slot);
  const writes = new Overlay(machine);
  let stopped: Trap | Interrupt | undefined;
  try {
    const context = contextOf(machine, writes, decoded, observer, control);
    if (spec.lacks) requireImplemented(spec.lacks, decoded, context);
    readOperands(context, instruction.fields);
    if (under) runPrefix(context, decoded);
    else runInstruction(context, instruction);
  } catch (thrown) {
    if (!(thrown instanceof Trap || thrown instanceof Interrupt)) throw thrown;
    if (!under)
      return { writes: new Overlay(machine), trap: thrown instanceof Trap ? thrown : undefined };
    stopped = thrown;
  }
  writes.commit();
  // After a branch on an undefined bit, it is undefined whether anything that follows runs at all.
  if (current.marks !== 0n) writes.markIn(machine);
  if (stopped)
    return stopped instanceof Trap
      ? { writes, trap: stopped }
      : { writes, trap: undefined, isInterrupted: true };
  const next = machine.read(NIA.slot);
  machine.write(CIA.slot, { value: next.value, marks: next.marks | current.marks }, ones(XLEN));
  return { writes, trap: undefined };
}

function runPrefix(context: Context, decoded: Decoded): void {
  const prefixed = prefixedOf(context.spec, decoded);
  if (prefixed instanceof Trap) throw prefixed;
  throwIfAny(context.spec.broken.get(decoded.instruction.name) ?? []);
  const statements = parseRunnable(prefixed.run);
  if (prefixed.isFromPage) context.control?.onPageCode?.(prefixed.run, undefined);
  runStatements(statements, new Frame(context, statements, false));
}

function requireImplemented(lacks: Lacks, { instruction, under }: Decoded, context: Context): void {
  const isMet = (condition: Snippet): boolean =>
    isSet(new Frame(context, [], true).evaluate(parseExpression(condition)), condition.span)
      .value !== 0n;
  const lack = (what: string): never => {
    throw new Trap(ILLEGAL_INSTRUCTION, `this core lacks ${what}`);
  };
  if (lacks.instructions.has(instruction.name)) lack(instruction.name);
  if (!under) return;
  if (lacks.prefixes.has(under.prefix.name)) lack(`the prefix ${under.prefix.name}`);
  const met = lacks.conditions.find(isMet);
  if (met) lack(`the prefix when ${snippetText(met)}`);
}
