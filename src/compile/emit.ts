import { XLEN, type Spec } from "../spec/model.js";
import { CIA } from "../spec/registers.js";
import {
  termsUnder,
  type Part,
  type RegisterResult,
  type Residual,
  type Term,
} from "../specialise/ir/ir.js";
import { constant, ONE, ZERO } from "../specialise/ir/make.js";
import * as t from "../specialise/ir/terms.js";
import { registerAt, type Assumptions } from "./assumptions.js";
import type { Code } from "./graph.js";
import { Lowering } from "./lower.js";
import { wordAt } from "./registers.js";
import { line, schedule, type Line } from "./schedule.js";

/**
 * Statements that run one instruction. They read its address from `low` and `high`, and inputs from
 * `p0`, `p1` and so on. They either `break run` having changed nothing, or do all that it does and
 * leave the next address in `nextLow` and `nextHigh`.
 */
export interface Emitted {
  readonly text: string;
  /** About how many operations there are. */
  readonly size: number;
}

/** Undefined if the code could never finish, or needs a register too wide for its words. */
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
  const isWide = (slot: Term): boolean => (registerAt(spec, Number(slot.low))?.width ?? 0) > XLEN;
  if (bails.includes(ONE) || [...read, ...written.map(([slot]) => slot)].some(isWide))
    return undefined;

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
  const effects: Line[] = [];

  for (const [slot, result] of written) {
    if (slot.high === BigInt(CIA.slot)) {
      if (setsNext)
        effects.push(line`nextLow=${word(result.value)};nextHigh=${word(result.value, 1)};`);
      continue;
    }
    const register = registerAt(spec, Number(slot.low));
    const parts: Part[] =
      register && assumptions.marked.has(register) ? ["value", "marks"] : ["value"];
    for (const part of parts) {
      for (let at = 0; 32 * at < (register?.width ?? 0); at++) {
        const place = graph.add(graph.up(word(slot), 2), wordAt(0, part, at));
        const contents = word(result[part], at);
        if (contents !== js`R[${place}]`) effects.push(line`R[${place}]=${contents};`);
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
      effects.push(line`if(${isMade})store(${low},${high},${offset},${count},${word(value, at)});`);
      if (assumptions.mayMemoryBeMarked)
        effects.push(
          line`if(${isMade})storeMarks(${low},${high},${offset},${count},${word(marks, at)});`,
        );
    }
  }
  return { text: schedule(checks, effects), size: graph.size };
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
    const mayBeMarked = register && register !== CIA && marked.has(register);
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
