// What the prover is asked, and the inputs that it answers with.
import { ones } from "../bits/bits.js";
import type { Term } from "../ir/ir.js";
import { constant } from "../ir/make.js";
import * as t from "../ir/terms.js";
import type { Unknowns } from "../ir/unknowns.js";
import { legalised } from "../search/advice.js";
import { statementsOf } from "../search/reach.js";
import type { Case } from "../search/trial.js";
import type { Witness } from "../solver/witness.js";
import { mentionsOf, nameIn } from "../spec/mentions.js";
import type { Instruction, Prefix, Spec } from "../spec/model.js";
import { CIA, stateKeys, type StateKey } from "../spec/registers.js";
import type { Start } from "../specialise/start.js";
import { allStatements } from "../syntax/walk.js";
import { attempt } from "../text/diagnostic.js";
import { SIDES, type Pair } from "../text/pair.js";
import type { Snippet } from "../text/source.js";
import { OWN } from "./claims.js";
import type { Behaviour } from "./conditions.js";
import type { Method } from "./decide.js";

/** The input that says which instruction of a group it is. */
export const MEMBER = "which instruction";

/** One input for both sides. Whatever it leaves out is zero. */
export interface Point extends Omit<Case, "decoded"> {
  /** Fields, or the free names of a block. */
  readonly inputs: ReadonlyMap<string, bigint>;
}

/** One side of a prefixed instruction. */
export interface PrefixedStep {
  readonly spec: Spec;
  readonly instruction: Instruction;
  readonly prefix: Prefix;
  /** The instruction's own fields, as terms over the inputs. */
  fieldsIn(unknowns: Unknowns): ReadonlyMap<string, Term>;
}

/** Instructions that a prefix reads alike. */
export type Group = readonly [Pair<PrefixedStep>, ...Pair<PrefixedStep>[]];

/** Are two pieces of code the same, on one set of inputs? */
export interface Question {
  readonly specs: Pair<Spec>;
  /** All that a run may pass through. */
  readonly code: Pair<readonly Snippet[]>;
  /** Whether an access may raise the storage trap. */
  readonly mayFault: boolean;
  /** What each side does, unless there are `steps`. */
  behaviours(start: Start): Pair<Behaviour>;
  /** Present under a prefix. */
  readonly steps?: Pair<PrefixedStep>;
  /** The inputs of the words, with the values that some others give them, or else zero. */
  fixing(inputs: Point["inputs"]): Point["inputs"];
  /** Only the inputs for which this holds are compared. */
  readonly assumed?: (start: Start) => Term;
  /** Whether the new side may give anything for a bit that the old leaves undefined, as a core may. */
  readonly isOneSided?: boolean;
  /** Whether inputs on which just one side traps or fails are left out. */
  readonly isOfResults?: boolean;
  /** A point, or one like it, on which the reference interpreter shows a difference. */
  readonly showNear?: (point: Point) => Point | undefined;
}

export type Proof = Readonly<
  /** `hasDoubts` says that a prefix's code may branch on an undefined bit. */
  | { kind: "proved"; method: Method; hasDoubts?: boolean }
  /** `member` is the place of the instruction in its group. */
  | { kind: "refuted"; method: Method; point: Point; member?: number }
  /** `point` is an input about which nothing was learnt, and `bound` the longest length proved. */
  | {
      kind: "open";
      reason: string;
      point?: Point;
      bound?: number;
      method?: Method;
      isHard?: boolean;
      /** The function of a page's loop, if only that stands in the way. */
      cause?: string;
    }
>;

/** One part of a register that is held at a value. */
export interface Pin {
  readonly key: StateKey;
  readonly value: bigint;
}

export interface PinnedStart extends Start {
  readonly pinned: ReadonlyMap<number, Term>;
}

export function startFor(
  { specs, mayFault }: Question,
  unknowns: Unknowns,
  pins: readonly Pin[],
): PinnedStart {
  // An instruction lies at a multiple of a word's length.
  const first = CIA.width - Math.log2(specs.old.widths.word / 8);
  const aligned = {
    key: { key: "", register: CIA, slot: CIA.slot, first, last: CIA.width - 1 },
    value: 0n,
  };
  const pinned = new Map<number, Term>();
  for (const { key, value } of [aligned, ...pins]) {
    const { register, slot } = key;
    const shift = BigInt(register.width - 1 - key.last);
    const others = constant(ones(register.width) & ~(ones(key.last - key.first + 1) << shift));
    const contents = unknowns.register(register, constant(slot), "value");
    pinned.set(slot, t.or(t.and(contents, others), constant(value << shift)));
  }
  return { unknowns, given: (slot) => pinned.get(slot), mayFault, pinned };
}

/** The state that holds the length of a vector, if the code has a loop and may read that. */
export function lengthOf({ specs, code }: Pick<Question, "specs" | "code">): StateKey | undefined {
  for (const side of SIDES) {
    const blocks = code[side].map((snippet) => statementsOf(snippet));
    const hasLoop = blocks
      .flatMap(allStatements)
      .some(({ kind }) => kind === "while" || kind === "counted" || kind === "each");
    const names = new Set(hasLoop ? mentionsOf(specs[side], blocks).expressions.map(nameIn) : []);
    const prefix = [...specs[side].prefixes.values()].find(({ length }) => names.has(length));
    const key = prefix && stateKeys(specs[side]).get(prefix.length.toLowerCase());
    if (key && key.last - key.first < 8) return key;
  }
  return undefined;
}

/** What the length's register holds at the start of a vector of some length. */
export function freshVector(spec: Spec, { register, last }: StateKey, length: bigint): bigint {
  const value = length << BigInt(register.width - 1 - last);
  return attempt([], () => legalised(spec, register, value)) ?? value;
}

export function pointFrom(witness: Witness, { pinned }: PinnedStart): Point {
  const valuation = witness.valuation();
  const inputs = new Map(
    [...witness.inputs].filter(([name]) => !name.startsWith(OWN) && name !== MEMBER),
  );
  const registers = new Map(
    [...witness.registers].filter(([slot]) => slot >= 0).map(([slot, { value }]) => [slot, value]),
  );
  for (const [slot, term] of pinned)
    if (slot !== CIA.slot || registers.has(slot)) registers.set(slot, valuation.of(term));
  const bytes = [...witness.addresses].map(
    (at) => [at, Number(witness.load(at, 1).value)] as const,
  );
  return { inputs, registers, memory: new Map(bytes), faults: [...witness.memory.faults] };
}
