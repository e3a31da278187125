// The code for each instruction, made once for a spec and a set of assumptions.
import type { Machine } from "../machine/machine.js";
import type { Decoded } from "../spec/codec.js";
import type { Instruction, Spec } from "../spec/model.js";
import { CIA } from "../spec/registers.js";
import { termsUnder, type Residual, type Term } from "../ir/ir.js";
import { constant } from "../ir/make.js";
import { Unknowns } from "../ir/unknowns.js";
import {
  specialiseDecoded,
  specialiseInstruction,
  type Options,
} from "../specialise/specialise.js";
import { registerAt } from "../spec/registers.js";
import { memoise } from "../text/memoise.js";
import type { Assumptions } from "./assumptions.js";
import { emit, type Emitted } from "./emit.js";

/** Code of more than this many operations is a function, shared by all register numbers. */
const MOST_INLINE = 250;
/** The statements that may be spent on one instruction. */
const EFFORT = 150_000;
/** How many plans are kept for one spec and set of assumptions. */
const MOST_KEPT = 20_000;

export interface Plan extends Emitted {
  /** The fields that it takes, in order. */
  readonly inputs: readonly string[];
  readonly isInline: boolean;
  /** The next address, unless that is always the following one. */
  readonly next: Term | undefined;
}

/** The code for a prefixed instruction, for when some registers hold certain values. */
export interface Variant {
  readonly pins: ReadonlyMap<number, bigint>;
  readonly code: Emitted | undefined;
  readonly avoidsPageCode: boolean;
}

/** Abandons a specialisation that needs more registers to be known. */
class Restart extends Error {}

const plansBy = memoise((_spec: Spec) => new Map<string, Plans>());

export function plansFor(spec: Spec, assumptions: Assumptions): Plans {
  const plans = plansBy(spec).get(assumptions.key) ?? new Plans(spec, assumptions);
  plansBy(spec).set(assumptions.key, plans);
  return plans;
}

export class Plans {
  readonly assumptions: Assumptions;
  readonly #spec: Spec;
  readonly #own = new Map<Decoded, Plan | undefined>();
  /** For each large instruction, by the values of the fields that are not inputs. */
  readonly #shared = new Map<Instruction, Map<string, Plan | undefined>>();

  constructor(spec: Spec, assumptions: Assumptions) {
    this.#spec = spec;
    this.assumptions = assumptions;
  }

  /** For an instruction with no prefix. Undefined if it must be interpreted. */
  of(decoded: Decoded): Plan | undefined {
    if (this.#own.size >= MOST_KEPT) this.#own.clear();
    if (!this.#own.has(decoded)) this.#own.set(decoded, this.#choose(decoded));
    return this.#own.get(decoded);
  }

  /** For a prefixed instruction in the state that a machine is now in. */
  variant(decoded: Decoded, machine: Machine, allowsPageCode: boolean): Variant {
    const wanted = new Set<number>();
    const onComputedRegister = (number: Term): void => {
      const before = wanted.size;
      for (const term of termsUnder([number]))
        if (
          term.kind === "register" &&
          term.operands[0].kind === "constant" &&
          term.part === "value"
        )
          wanted.add(Number(term.operands[0].value));
      if (wanted.size > before) throw new Restart();
    };
    for (;;) {
      const pins = new Map<number, bigint>();
      let avoidsPageCode = false;
      const given = (slot: number): Term | undefined => {
        const isPinned = wanted.has(slot) || registerAt(this.#spec, slot)?.holdsNumbers;
        if (isPinned) pins.set(slot, machine.read(slot).value);
        const value = pins.get(slot) ?? this.assumptions.modes.get(slot);
        return value === undefined ? undefined : constant(value);
      };
      const mayRunPageCode = (): boolean => {
        avoidsPageCode = !allowsPageCode;
        return allowsPageCode;
      };
      try {
        const options = {
          ...this.#options(),
          given,
          onComputedRegister,
          allowsPageCode: mayRunPageCode,
        };
        const code = withinLimits(() =>
          emit(this.#spec, specialiseDecoded(this.#spec, decoded, options), this.assumptions, {
            inputs: [],
            setsNext: true,
          }),
        );
        return { pins, code, avoidsPageCode };
      } catch (thrown) {
        if (!(thrown instanceof Restart)) throw thrown;
      }
    }
  }

  #choose(decoded: Decoded): Plan | undefined {
    const { instruction } = decoded;
    const own = (): Plan | undefined =>
      this.#plan([], () => specialiseDecoded(this.#spec, decoded, this.#options()));
    const shared = this.#shared.get(instruction);
    if (shared) return this.#share(decoded, shared) ?? own();
    const plan = own();
    // Specialising again pays only if other words of this instruction turn up.
    if (plan && !plan.isInline) this.#shared.set(instruction, new Map());
    return plan;
  }

  #share({ instruction, fields }: Decoded, known: Map<string, Plan | undefined>): Plan | undefined {
    const [inputs, fixed]: [string[], Map<string, bigint>] = [[], new Map<string, bigint>()];
    for (const [name, { means, width = Infinity }] of instruction.fields) {
      if (means === "contents" && width < 32 && fields.has(name)) inputs.push(name);
      else fixed.set(name, fields.get(name) ?? instruction.constants.get(name) ?? 0n);
    }
    const key = `${inputs.join()} ${[...fixed.values()].join()}`;
    if (known.size >= MOST_KEPT) known.clear();
    if (!known.has(key)) {
      const options = { ...this.#options(), isIndexed: true };
      const plan = this.#plan(inputs, () =>
        specialiseInstruction(this.#spec, instruction, fixed, options),
      );
      known.set(key, plan && { ...plan, isInline: false });
    }
    return known.get(key);
  }

  #plan(inputs: readonly string[], specialise: () => Residual): Plan | undefined {
    return withinLimits(() => {
      const residual = specialise();
      const next = residual.jumps ? residual.registers.get(CIA.slot)?.value : undefined;
      const code = emit(this.#spec, residual, this.assumptions, {
        inputs,
        setsNext: next !== undefined,
      });
      return (
        code && {
          ...code,
          inputs,
          next,
          isInline: code.size <= MOST_INLINE && code.reads !== undefined,
        }
      );
    });
  }

  #options(): Options {
    const { modes, marked, mayMemoryBeMarked, mayFault } = this.assumptions;
    return {
      unknowns: new Unknowns(),
      given: (slot) => {
        const value = modes.get(slot);
        return value === undefined ? undefined : constant(value);
      },
      mayBeMarked: (slot) =>
        [...marked].some((one) => slot >= one.slot && slot < one.slot + (one.count ?? 1)),
      mayMemoryBeMarked,
      mayFault,
      leavesUndefined: true,
      effort: EFFORT,
    };
  }
}

/** Code that is too deep or too large to compile, or that there is no room for, is left to the interpreter. */
export function withinLimits<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch (thrown) {
    if (thrown instanceof RangeError) return undefined;
    throw thrown;
  }
}
