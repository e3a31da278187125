// A region is some blocks of a program that have run. This finds them.
import { Valuation } from "../ir/evaluate.js";
import { termsUnder, type Term } from "../ir/ir.js";
import { Machine } from "../machine/machine.js";
import { after } from "../machine/memory.js";
import type { Decoded } from "../spec/codec.js";
import type { Spec } from "../spec/model.js";
import { CIA } from "../spec/registers.js";
import type { Plan } from "./plans.js";

/** About how many operations a region holds. The engine is slow to optimise a very large function. */
const MOST_OPERATIONS = 6000;
const CALL_COST = 12;
/** A block runs only if there is fuel for all of it. */
const LONGEST_BLOCK = 64;

/** One instruction: code of its own, or the place of a unit that picks the code for the state. */
export interface Piece {
  readonly address: bigint;
  readonly decoded: Decoded;
  readonly size: number;
  readonly code: Plan | number;
}

export interface Survey {
  readonly spec: Spec;
  isWanted(address: bigint): boolean;
  /** Undefined for an instruction that must be interpreted. */
  pieceAt(address: bigint): Piece | undefined;
}

/** A piece, with those of its next addresses that follow from its own address alone. */
export type Placed = Piece & { readonly targets: readonly bigint[] };

export interface Blocks {
  /** In rising order. Each is entered only at its start, and a branch may leave it part way. */
  readonly blocks: readonly (readonly Placed[])[];
  /** Addresses that they lead to, and had room for, but that were not wanted. */
  readonly omitted: readonly bigint[];
}

export function blocksFrom(entry: bigint, survey: Survey): Blocks {
  const pieces: Placed[] = [];
  const [waiting, starts, omitted] = [new Set([entry]), new Set([entry]), new Set<bigint>()];
  let operations = 0;
  for (const address of waiting) {
    const piece = operations < MOST_OPERATIONS ? survey.pieceAt(address) : undefined;
    if (!piece) continue;
    const { code } = piece;
    const plan = typeof code === "number" ? undefined : code;
    operations += plan?.isInline ? plan.size + 2 : CALL_COST;
    const following = after(address, piece.size);
    const targets = plan?.next ? targetsOf(plan.next, address, survey.spec) : [following];
    pieces.push({ ...piece, targets });
    // A call comes back to the address that follows it.
    for (const target of [...targets, following]) {
      (survey.isWanted(target) ? waiting : omitted).add(target);
      if (target !== following || !targets.includes(following) || !plan) starts.add(target);
    }
    // The interpreter comes back to a prefixed instruction that it has run in a new state.
    if (!plan) starts.add(address);
  }
  const blocks: Placed[][] = [];
  for (const piece of pieces.toSorted((one, other) => (one.address < other.address ? -1 : 1))) {
    const block = blocks.at(-1) ?? [];
    const last = block.at(-1);
    const goesOn =
      last && after(last.address, last.size) === piece.address && !starts.has(piece.address);
    if (goesOn && block.length < LONGEST_BLOCK) block.push(piece);
    else blocks.push([piece]);
  }
  return {
    blocks,
    omitted: operations < MOST_OPERATIONS ? [...omitted].filter((each) => !waiting.has(each)) : [],
  };
}

function targetsOf(next: Term, address: bigint, spec: Spec): bigint[] {
  const arms = new Set([next]);
  for (const arm of arms) if (arm.kind === "select") arms.add(arm.operands[1]).add(arm.operands[2]);
  const isKnown = (term: Term): boolean =>
    term.kind === "register"
      ? term.operands[0].high === BigInt(CIA.slot)
      : term.kind !== "load" && term.kind !== "input" && term.kind !== "faults";
  const valuation = new Valuation(new Machine(spec, [{ value: address, marks: 0n }]));
  const known = [...arms].filter(
    (arm) => arm.kind !== "select" && termsUnder([arm]).every(isKnown),
  );
  return [...new Set(known.map((arm) => valuation.of(arm)))];
}
