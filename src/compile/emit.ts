import { MAX_XLEN, type Spec } from "../spec/model.js";
import { CIA } from "../spec/registers.js";
import { termsUnder, type Part, type RegisterResult, type Residual, type Term } from "../ir/ir.js";
import { constant, ONE, ZERO } from "../ir/make.js";
import * as t from "../ir/terms.js";
import { registerAt } from "../spec/registers.js";
import type { Assumptions } from "./assumptions.js";
import type { Code, Node } from "./graph.js";
import { Lowering } from "./lower.js";
import { NEXT, wordAt } from "./registers.js";
import { line, schedule, type Line, type Statements, type Test } from "./schedule.js";

/**
 * Statements that run one instruction. They read its address from `low` and `high`, and inputs from
 * `p0`, `p1` and so on. They either `break run` having changed nothing, or do all that it does and
 * leave the next address at `NEXT`.
 */
export interface Emitted extends Statements {
  /** About how many operations there are. */
  readonly size: number;
}

/** Longer code would take longer to compile than it is likely to save. */
const MOST_OPERATIONS = 200_000;

/** Undefined if the code could never finish, is too long, or needs a register too wide for its words. */
export function emit(
  spec: Spec,
  residual: Residual,
  assumptions: Assumptions,
  inputs: readonly string[],
  setsNext: boolean,
): Emitted | undefined {
  const written = [...residual.registers, ...(residual.indexed ?? [])].map(
    ([slot, result]) => [typeof slot === "number" ? constant(slot) : slot, result] as const,
  );
  const bails = [
    ...residual.exits.map(({ when }) => when),
    ...bailsFor(spec, written, residual, assumptions),
  ];
  const roots = [
    ...bails,
    ...[...written.map(([, result]) => result), ...residual.stores].flatMap(({ value, marks }) => [
      value,
      marks,
    ]),
  ];
  const read = termsUnder([
    ...roots,
    ...residual.stores.flatMap(({ when, address }) => [when, address]),
  ]).flatMap((term) => (term.kind === "register" ? term.operands : []));
  const isWide = (slot: Term): boolean =>
    (registerAt(spec, Number(slot.low))?.width ?? 0) > MAX_XLEN;
  const slots = [...read, ...written.map(([slot]) => slot)];
  if (bails.includes(ONE) || slots.some(isWide)) return undefined;

  const lowering: Lowering = new Lowering((term, at) => {
    if (term.kind === "input") return js([`p${inputs.indexOf(term.name)}`]);
    const isAddress = term.kind === "register" && term.operands[0].high === BigInt(CIA.slot);
    return isAddress ? (at === 0 ? js`low` : js`high`) : undefined;
  });
  const { graph } = lowering;
  const { js } = graph;
  const word = (term: Term, at = 0): Code => lowering.word(term, at);
  const checks = bails
    .filter((when) => when !== ZERO)
    .map((when) => line`if(${word(when)})break run;`);
  const [writes, late]: [Line[], Line[]] = [[], []];
  // With a computed slot, there is no telling which write changes which read.
  const isComputed = slots.some(({ kind }) => kind !== "constant");

  for (const [slot, result] of written) {
    if (slot.high === BigInt(CIA.slot)) {
      if (setsNext)
        late.push(line`R[${NEXT}]=${word(result.value)};R[${NEXT + 1}]=${word(result.value, 1)};`);
      continue;
    }
    const register = registerAt(spec, Number(slot.low));
    const parts: Part[] =
      register && assumptions.marked.has(register) ? ["value", "marks"] : ["value"];
    for (const part of parts) {
      for (let at = 0; 32 * at < (register?.width ?? 0); at++) {
        const place = graph.add(graph.up(word(slot), 2), wordAt(0, part, at));
        const changes = js`R[${place}]`;
        const { guards, contents } = whenChanged(word(result[part], at), changes);
        if (contents !== changes)
          (isComputed ? late : writes).push({ ...line`R[${place}]=${contents};`, guards, changes });
      }
    }
  }
  for (const { when, address, size, value, marks } of residual.stores) {
    const [isMade, low, high] = [word(when), word(address), word(address, 1)];
    checks.push(
      line`if(${graph.choose(isMade, js`isWritable(${low},${high},${size})^1`, 0)})break run;`,
    );
    for (let at = 0; 4 * at < size; at++) {
      const [offset, count] = [4 * at, Math.min(4, size - 4 * at)];
      late.push(line`if(${isMade})store(${low},${high},${offset},${count},${word(value, at)});`);
      if (assumptions.mayMemoryBeMarked)
        late.push(
          line`if(${isMade})storeMarks(${low},${high},${offset},${count},${word(marks, at)});`,
        );
    }
  }
  if (graph.size > MOST_OPERATIONS) return undefined;
  return { ...schedule([...checks, ...writes], late), size: graph.size };
}

/** Strips from new contents the choices that would leave the old. */
function whenChanged(contents: Code, old: Node): { guards: Test[]; contents: Code } {
  const [node, ifTrue = 0, ifFalse = 0] =
    typeof contents === "object" && contents.isChoice ? contents.operands : [];
  if (typeof node !== "object" || (ifTrue !== old && ifFalse !== old))
    return { guards: [], contents };
  const inner = whenChanged(ifTrue === old ? ifFalse : ifTrue, old);
  return { ...inner, guards: [{ node, holds: ifFalse === old }, ...inner.guards] };
}

/** The conditions under which the instruction would break an assumption. */
function bailsFor(
  spec: Spec,
  written: readonly (readonly [slot: Term, RegisterResult])[],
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
