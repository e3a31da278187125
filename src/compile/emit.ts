import { termsUnder, type Part, type RegisterResult, type Residual, type Term } from "../ir/ir.js";
import { constant, ONE, ZERO } from "../ir/make.js";
import * as t from "../ir/terms.js";
import { MAX_XLEN, type Spec } from "../spec/model.js";
import { CIA, NIA, registerAt } from "../spec/registers.js";
import { Accesses } from "./accesses.js";
import type { Assumptions } from "./assumptions.js";
import type { Code, Node } from "./graph.js";
import { COPIES, ENTRY, LOG, NOT_NOW } from "./layout.js";
import { schedule, type Line, type Statement, type Test } from "./schedule.js";
import { OP } from "./wasm.js";

/**
 * Statements that run one instruction, whose address they read from CIA. They either give up having
 * changed nothing, or do all that it does and leave the next address in NIA.
 */
export interface Emitted {
  readonly statements: readonly Statement[];
  /** About how many operations there are. */
  readonly size: number;
  /** The places of the register words that it reads. Undefined if some are computed. */
  readonly reads: ReadonlySet<number> | undefined;
}

export interface EmitOptions {
  /** The names of the inputs, in order. */
  readonly inputs: readonly string[];
  readonly setsNext: boolean;
  /** Makes it list what it does in the log, and work on copies of memory. `next` is the mask of NIA's assigned bits. */
  readonly logs?: { readonly next: Term };
}

type Written = readonly (readonly [slot: Term, RegisterResult])[];

/** Longer code would take longer to compile than it is likely to save. */
const MOST_OPERATIONS = 200_000;

/** Undefined if the code could never finish, is too long, or needs more than its words and copies hold. */
export function emit(
  spec: Spec,
  residual: Residual,
  assumptions: Assumptions,
  options: EmitOptions,
): Emitted | undefined {
  const { stores, exits, events } = residual;
  const written: Written = [...residual.registers, ...(residual.indexed ?? [])].map(
    ([slot, result]) => [typeof slot === "number" ? constant(slot) : slot, result] as const,
  );
  const bails = [
    ...exits.map(({ when }) => when),
    ...events.flatMap(({ kind, when }) => (kind === "note" ? when : [])),
    ...bailsFor(spec, written, residual, assumptions),
  ];
  const terms = termsUnder([
    ...bails,
    ...written.flatMap(([slot, { value, marks, mask }]) => [slot, value, marks, mask]),
    ...stores.flatMap(({ when, address, value, marks }) => [when, address, value, marks]),
  ]);
  const slots = [
    ...terms.flatMap((term) => (term.kind === "register" ? term.operands : [])),
    ...written.map(([slot]) => slot),
  ];
  const sizes = [...terms.flatMap((term) => ("size" in term ? term : [])), ...stores].map(
    ({ size }) => size,
  );
  const isWide = (slot: Term): boolean =>
    (registerAt(spec, Number(slot.low))?.width ?? 0) > MAX_XLEN;
  if (bails.includes(ONE) || slots.some(isWide)) return undefined;
  if (sizes.length >= COPIES.count || sizes.some((size) => size > COPIES.size)) return undefined;

  const accesses = new Accesses(options.inputs, stores, !options.logs);
  const { lowering } = accesses;
  const { graph } = lowering;
  const [checks, writes, late]: [Line[], Line[], Line[]] = [
    bails.flatMap((when) => giveUpIf(lowering.word(when))),
    [],
    [],
  ];
  // With a computed slot, there is no telling which write changes which read.
  const isComputed = slots.some(({ kind }) => kind !== "constant");
  for (const [slot, result] of written) {
    if (slot.high === BigInt(CIA.slot)) {
      if (options.setsNext)
        late.push(accesses.setRegister(constant(NIA.slot), "value", lowering.word(result.value)));
      continue;
    }
    const register = registerAt(spec, Number(slot.low));
    const parts: Part[] =
      register && assumptions.marked.has(register) ? ["value", "marks"] : ["value"];
    for (const part of parts) {
      const changes = accesses.register(slot, part);
      const { guards, contents } = whenChanged(lowering.word(result[part]), changes);
      if (contents !== changes)
        (isComputed ? late : writes).push({
          ...accesses.setRegister(slot, part, contents),
          guards,
          changes,
        });
    }
  }
  for (const store of stores) {
    const [isMade, pointer] = [
      lowering.word(store.when),
      accesses.pointer(store.address, store.size, true),
    ];
    checks.push(...giveUpIf(graph.choose(isMade, graph.below(pointer, BigInt(NOT_NOW + 1)), 0n)));
    const parts: Part[] = assumptions.mayMemoryBeMarked ? ["value", "marks"] : ["value"];
    late.push(
      ...onlyIf(
        isMade,
        parts.flatMap((part) => accesses.save(pointer, store.size, part, store[part])),
      ),
    );
  }
  if (options.logs) {
    const entries = logOf(
      residual,
      [...written, [constant(NIA.slot), { mask: options.logs.next }]],
      accesses,
    );
    if (!entries) return undefined;
    late.push(...entries);
  }
  if (graph.size > MOST_OPERATIONS) return undefined;
  const statements = schedule([...checks, ...writes], late);
  const size = statements.reduce((sum, statement) => sum + statement.size, 0);
  return { statements, size, reads: isComputed ? undefined : accesses.named };
}

function onlyIf(condition: Code, lines: readonly Line[]): readonly Line[] {
  if (typeof condition === "bigint") return condition ? lines : [];
  return lines.map((line) => ({ ...line, guards: [{ node: condition, holds: true }] }));
}

function giveUpIf(condition: Code): Line[] {
  const line: Line = {
    operands: [condition],
    write(out) {
      out.test(condition).open(OP.if);
      out.site.giveUp(out.body);
      out.body.end();
    },
  };
  return condition === 0n ? [] : [line];
}

/** Lines that list the loads, the assigned registers and the stores. Undefined if the list could mislead. */
function logOf(
  { events, stores }: Residual,
  written: readonly (readonly [slot: Term, { mask: Term }])[],
  accesses: Accesses,
): Line[] | undefined {
  const { lowering } = accesses;
  const word = (term: Term): Code => lowering.word(term);
  const made = events.filter((event) => event.kind === "access");
  // A load is listed by its address alone, so it must see memory as it was.
  if (made.some(({ isStore }, at) => !isStore && made[at - 1]?.isStore)) return undefined;
  const entry = (when: Term, kind: number, ...words: Code[]): readonly Line[] =>
    onlyIf(word(when), [appended([BigInt(kind), ...words])]);
  const lines = [
    ...made.flatMap(({ when, isStore, address, size }) =>
      isStore ? [] : entry(when, ENTRY.load, word(address), BigInt(size)),
    ),
    ...written.flatMap(([slot, { mask }]) =>
      slot.high === BigInt(CIA.slot)
        ? []
        : entry(t.isNonZero(mask), ENTRY.register, word(slot), word(mask)),
    ),
    ...stores.flatMap(({ when, address, size }) =>
      entry(when, ENTRY.store, word(address), BigInt(size), accesses.pointer(address, size, true)),
    ),
  ];
  return lines.length < LOG.count ? lines : undefined;
}

/** The log's first word is the offset of its last entry. */
function appended(words: readonly Code[]): Line {
  return {
    operands: words,
    write(out) {
      const { body } = out;
      const last = (): unknown => body.i32(0).access(OP.i32Load, LOG.start);
      body.i32(0);
      last();
      body.i32(LOG.size).op(OP.i32Add).access(OP.i32Store, LOG.start);
      for (const [at, word] of words.entries()) {
        last();
        out.value(word).access(OP.store, LOG.start + 8 * at);
      }
    },
  };
}

/** Strips from new contents the choices that would leave the old. */
function whenChanged(contents: Code, old: Node): { guards: Test[]; contents: Code } {
  const [node, ifTrue = 0n, ifFalse = 0n] =
    typeof contents === "object" && contents.isChoice ? contents.operands : [];
  if (typeof node !== "object" || (ifTrue !== old && ifFalse !== old))
    return { guards: [], contents };
  const inner = whenChanged(ifTrue === old ? ifFalse : ifTrue, old);
  return { ...inner, guards: [{ node, holds: ifFalse === old }, ...inner.guards] };
}

/** The conditions under which the instruction would break an assumption. */
function bailsFor(
  spec: Spec,
  written: Written,
  { stores }: Residual,
  { modes, marked, mayMemoryBeMarked }: Assumptions,
): Term[] {
  const registers = written.flatMap(([slot, { marks, mask }]) => {
    const register = registerAt(spec, Number(slot.low));
    const mayBeMarked = register && register.slot !== CIA.slot && marked.has(register);
    return [
      modes.has(register?.slot ?? -1) ? t.isNonZero(mask) : ZERO,
      mayBeMarked ? ZERO : t.isNonZero(marks),
    ];
  });
  const memory = mayMemoryBeMarked
    ? []
    : stores.map(({ when, marks }) => t.and(when, t.isNonZero(marks)));
  return [...registers, ...memory];
}
