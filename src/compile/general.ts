// General code: one function for each instruction, which takes its word and so serves all its
// operands. It assumes nothing about modes, faults or undefined bits.
import type { Term } from "../ir/ir.js";
import { constant, ZERO } from "../ir/make.js";
import * as t from "../ir/terms.js";
import { Unknowns } from "../ir/unknowns.js";
import { MAX_WORD, type Instruction, type Pieces, type Spec } from "../spec/model.js";
import { NIA } from "../spec/registers.js";
import { specialiseInstruction } from "../specialise/specialise.js";
import { readIn } from "../specialise/symbolic/history.js";
import { emit } from "./emit.js";
import { withinLimits } from "./plans.js";
import { moduleOf } from "./wasm.js";
import { unitFrom } from "./write.js";

/** The statements that may be spent on one instruction. */
const EFFORT = 20_000;

/** A module whose unit takes the word, and logs what it does. It is empty if the instruction must be interpreted. */
export function generalCodeFor(spec: Spec, instruction: Instruction): Uint8Array {
  const { encoding, constants } = instruction;
  if (!encoding || encoding.isLong || spec.widths.word !== MAX_WORD) return new Uint8Array();
  const unknowns = new Unknowns();
  const word = unknowns.input("word", MAX_WORD);
  const fields = [...instruction.fields.keys()].map((name) => {
    const pieces = encoding.fields.get(name);
    return [name, pieces ? fieldOf(word, pieces) : (constants.get(name) ?? 0n)] as const;
  });
  const anything = { mayMemoryBeMarked: true, mayFault: true };
  const bytes = withinLimits(() => {
    const residual = specialiseInstruction(
      spec,
      instruction,
      new Map<string, Term | bigint>(fields),
      {
        ...anything,
        unknowns,
        mayBeMarked: () => true,
        leavesUndefined: true,
        isIndexed: true,
        events: true,
        effort: EFFORT,
      },
    );
    const assumptions = {
      ...anything,
      modes: new Map(),
      marked: new Set(spec.registers.values()),
      key: "",
    };
    const logs = { next: readIn(residual.state, NIA, ZERO).mask };
    const code = emit(spec, residual, assumptions, { inputs: ["word"], setsNext: true, logs });
    return code && moduleOf({ run: unitFrom(code.statements, 1) });
  });
  return bytes ?? new Uint8Array();
}

function fieldOf(word: Term, pieces: Pieces): Term {
  return pieces.reduce((high, { first, last }) => {
    const width = last - first + 1;
    return t.or(
      t.shiftLeft(high, constant(width)),
      t.extract(word, constant(MAX_WORD - 1 - last), width),
    );
  }, ZERO);
}
