// Seeded corner and random cases for any instruction of any spec.
import { ones } from "../bits/bits.js";
import { readOperands } from "../interp/operands.js";
import { startOf } from "../machine/machine.js";
import { Trap } from "../machine/trap.js";
import { prefixedOf } from "../prefix/prefixed.js";
import { contextOf } from "../step/step.js";
import type { Decoded } from "../spec/codec.js";
import { type Register, type Spec } from "../spec/model.js";
import { CIA, NIA, registersBySlot } from "../spec/registers.js";
import { rolesOf } from "../spec/roles.js";
import { attempt } from "../text/diagnostic.js";
import { callFunction, conditionsOf, legalised } from "./advice.js";
import { asDecoded, drawField, drawFields, writtenNames } from "./forms.js";
import { drawPrefixed, varyPrefixed, type Preferences } from "./prefixes.js";
import type { Random } from "./random.js";
import { codeReachedBy, expressionsOf, type Target } from "./reach.js";
import {
  dataAreaOf,
  RandomFiller,
  Values,
  type Role,
  type Texture,
  type Wishes,
} from "./states.js";
import {
  CaseMachine,
  copyOf,
  emptyCase,
  type Access,
  type Case,
  type Filler,
  type Trial,
} from "./trial.js";
import { drawRelative, drawStep } from "./values.js";

/** A case that is still to be run, and what will fill it in. */
export interface Draft {
  readonly start: Case;
  readonly filler: Filler;
  /** Whether one of its accesses may raise the storage trap. */
  readonly mayFault?: boolean;
}

/** Forms that are drawn before giving up on finding one that has an encoding. */
const TRIES = 200;
const VARIATION_TRIES = 4;
/** Accesses this near the instruction would read or overwrite the program. */
const PROGRAM_MARGIN = 0x100n;

export class Sampler {
  readonly spec: Spec;
  readonly target: Target;
  /** Whether the scalar instruction mentions memory. */
  readonly accesses: boolean;
  readonly branches: boolean;
  readonly readsOwnAddress: boolean;
  readonly pinned: Wishes["pinned"];
  readonly #values: Values;
  readonly #constants: readonly bigint[];
  readonly #loaded: Register | undefined;
  /** The sources that are wide enough to hold an address. */
  readonly #addressers: readonly { readonly name: string; readonly file: Register }[];

  /** Samplers of one spec may share their `Values`. */
  constructor(values: Values, target: Target, pinned: Wishes["pinned"] = new Map()) {
    const expressions = codeReachedBy(values.spec, { instruction: target.instruction }).flatMap(
      (snippet) => expressionsOf(snippet),
    );
    this.spec = values.spec;
    this.target = target;
    const conditions = conditionsOf(values.spec, target).flatMap(({ body }) =>
      expressionsOf(body.code),
    );
    this.accesses = [...expressions, ...conditions].some(
      (each) => each.kind === "call" && each.callee.name === "MEM",
    );
    this.branches = expressions.some((each) => each.kind === "name" && each.name === NIA.name);
    this.readsOwnAddress = expressions.some(
      (each) => each.kind === "name" && each.name === CIA.name,
    );
    const { sources, results } = rolesOf(values.spec, target.instruction);
    const fileOf = (name = ""): Register | undefined =>
      values.spec.registers.get(target.instruction.fields.get(name)?.file ?? "");
    this.#loaded = fileOf(results[0]);
    this.#addressers = sources.flatMap((name) => {
      const file = fileOf(name);
      return file?.width === values.spec.widths.xlen ? [{ name, file }] : [];
    });
    this.#values = values;
    this.pinned = pinned;
    this.#constants = [
      ...new Set(expressions.flatMap((each) => (each.kind === "number" ? [each.value] : []))),
    ];
  }

  /** Values for the fields that assembly writes. */
  fields(random: Random): Map<string, bigint> {
    return drawFields(this.target, random, this.#constants);
  }

  /** Undefined if the target has no form that decodes as itself. */
  form(random: Random, preferences?: Preferences): Decoded | undefined {
    const { instruction, prefix } = this.target;
    for (let tries = 0; tries < TRIES; tries++) {
      const plain = { instruction, fields: this.fields(random) };
      const written = prefix ? drawPrefixed(this.spec, prefix, plain, random, preferences) : plain;
      const decoded = written && asDecoded(this.spec, written);
      if (decoded) return decoded;
    }
    return undefined;
  }

  /** A fresh state for a form. */
  draft(decoded: Decoded, random: Random): Draft {
    const mayFault = this.accesses && random.oneIn(16);
    return {
      start: emptyCase(decoded),
      mayFault,
      filler: this.filler(decoded, random, mayFault ? random.below(decoded.under ? 4 : 1) : -1),
    };
  }

  /** A fresh form and state. Undefined if there is no form. */
  fresh(random: Random): Draft | undefined {
    const form = this.form(random);
    return form && this.draft(form, random);
  }

  /** A case that has been run. Another engine may still ask for state that made no difference. */
  again(start: Case, random: Random): Draft {
    return { start, filler: this.plainFiller(random), mayFault: start.faults.length > 0 };
  }

  filler(decoded: Decoded, random: Random, faultsAfter = -1, texture?: Texture): Filler {
    return this.plainFiller(
      random,
      this.accesses ? this.#drawRoles(decoded, random) : [],
      faultsAfter,
      texture,
    );
  }

  /** By default it aims no register at memory. */
  plainFiller(
    random: Random,
    roles: readonly Role[] = [],
    faultsAfter = -1,
    texture?: Texture,
  ): Filler {
    return new RandomFiller(this.#values, random, {
      ...texture,
      roles,
      branches: this.branches,
      faultsAfter,
      constants: this.#constants,
      loaded: this.#loaded,
      pinned: this.pinned,
    });
  }

  /** A case like another: one operand or one register differs. */
  varied(parent: Case, random: Random): Draft {
    const decoded = (random.oneIn(4) && this.#variedForm(parent.decoded, random)) || parent.decoded;
    const start = { ...copyOf(parent), decoded, faults: [] };
    const filler = this.filler(decoded, random);
    const place = start.memory.size > 0 && random.oneIn(3) && random.pick([...start.memory.keys()]);
    if (place) start.memory.set(place, Number(filler.memory(place, 1)));
    else if (decoded === parent.decoded) this.#varyRegister(start, random);
    return { start, filler };
  }

  /** Like `varied`, but a prefix may differ too, and a result may be fed back. */
  derived({ start: parent, registers }: Trial, random: Random): Draft {
    if (random.oneIn(8)) return this.#fedBack(parent, registers, random);
    if (!parent.decoded.under) return this.varied(parent, random);
    const kind = random.below(8);
    const decoded = (kind < 4 && this.#variedPrefix(parent.decoded, random)) || parent.decoded;
    const { start, filler } =
      kind < 6 ? this.again({ ...copyOf(parent), decoded }, random) : this.varied(parent, random);
    const mayFault = this.accesses && start.faults.length === 0 && random.oneIn(12);
    const drawn = this.filler(start.decoded, random, mayFault ? 1 + random.below(2) : -1);
    if (kind < 6 && decoded === parent.decoded) this.#spliceLoneRegister(start, filler, random);
    // Starting empty drops the state that is no longer read.
    return {
      start: { ...start, registers: new Map() },
      filler: {
        register: (slot) => start.registers.get(slot) ?? drawn.register(slot),
        memory: (address, size) => drawn.memory(address, size),
        faults: (address, size) => drawn.faults(address, size),
      },
    };
  }

  /** The same case in the spelling that sets the most flags, and so shows the most. Undefined if it has it. */
  respelt(parent: Case, random: Random): Draft | undefined {
    const { instruction, fields, under } = parent.decoded;
    const count = (flags: ReadonlyMap<string, bigint>): number =>
      [...flags.values()].filter(Boolean).length;
    const [fullest] = instruction.syntax.mnemonics.toSorted(
      (one, other) => count(other.flags) - count(one.flags),
    );
    const flags = [...(this.target.fixed ?? fullest?.flags ?? [])];
    if (flags.every(([name, value]) => fields.get(name) === value)) return undefined;
    const written = writtenNames(instruction).map(
      (name) => [name, fields.get(name) ?? 0n] as const,
    );
    const decoded = asDecoded(this.spec, {
      instruction,
      fields: new Map([...written, ...flags]),
      under,
    });
    return decoded && this.again({ ...copyOf(parent), decoded }, random);
  }

  /** One register is made to tie with a result, or to cancel it. */
  #fedBack(parent: Case, results: Trial["registers"], random: Random): Draft {
    const [all, start] = [registersBySlot(this.spec), copyOf(parent)];
    const [written = -1, result] =
      random.pick([...results].filter(([slot]) => all[slot]?.count)) ?? [];
    const register = all[written];
    const slot = random.pick([...start.registers.keys()].filter((each) => all[each] === register));
    if (!register || !result || slot === undefined || this.pinned.has(slot))
      return this.varied(parent, random);
    const value = drawRelative(random, register.width, result.value);
    start.registers.set(slot, legalised(this.spec, register, value));
    return { ...this.again(start, random), filler: this.filler(start.decoded, random) };
  }

  #variedPrefix(decoded: Decoded, random: Random): Decoded | undefined {
    for (let tries = 0; tries < VARIATION_TRIES; tries++) {
      const written = varyPrefixed(this.spec, decoded, random);
      if (written) return asDecoded(this.spec, written);
    }
    return undefined;
  }

  /** Draws a stretch of one control register again. Such a register holds several things side by side. */
  #spliceLoneRegister({ registers }: Case, filler: Filler, random: Random): void {
    const all = registersBySlot(this.spec);
    const lone = [...registers].filter(([slot]) => all[slot]?.count === undefined);
    const [one, other] = [random.below(lone.length), random.below(lone.length)];
    // Registers read earlier, such as the vector length, decide more of the run, so they are likelier.
    const [slot = -1, old = 0n] = lone[Math.min(one, other)] ?? [];
    const register = all[slot];
    if (!register) return;
    const mask = random.oneIn(2)
      ? -1n
      : (random.oneIn(2) ? 0n : -1n) ^ ones(random.below(register.width));
    const value = (old & ~mask) | (filler.register(slot) & mask);
    if (this.pinned.has(slot)) registers.delete(slot);
    else registers.set(slot, legalised(this.spec, register, value));
  }

  #variedForm({ instruction, fields, under }: Decoded, random: Random): Decoded | undefined {
    const { operands } = instruction.syntax;
    const { name } = random.pick(operands) ?? {};
    const kind = instruction.fields.get(name ?? "");
    if (!name || !kind || this.target.fixed?.has(name) || (under && kind.file)) return undefined;
    const value = drawField(kind, random, [...fields.values()], this.#constants);
    return asDecoded(this.spec, {
      instruction,
      fields: new Map(
        writtenNames(instruction).map((each) => [
          each,
          each === name ? value : (fields.get(each) ?? 0n),
        ]),
      ),
      under,
    });
  }

  #varyRegister({ registers }: Case, random: Random): void {
    const all = registersBySlot(this.spec);
    const [one, other] = [random.pick([...registers]), random.pick([...registers])];
    const [slot, old] = (one && (all[one[0]]?.width ?? 0) > 4 ? one : other) ?? [];
    const register = all[slot ?? -1];
    if (slot === undefined || old === undefined || !register) return;
    if (random.oneIn(3) || this.pinned.has(slot)) registers.delete(slot);
    else {
      const like = random.oneIn(4) ? (other?.[1] ?? old) : old;
      registers.set(
        slot,
        legalised(
          this.spec,
          register,
          (random.oneIn(2) ? drawStep : drawRelative)(random, register.width, like),
        ),
      );
    }
  }

  /** Which operand is the base is not declared anywhere, so one is guessed. `isTidy` tells a good guess. */
  #drawRoles(decoded: Decoded, random: Random): Role[] {
    const prefixed = decoded.under && prefixedOf(this.spec, decoded);
    const base = random.pick(this.#addressers);
    const roles: Role[] = [];
    for (const operand of this.#addressers) {
      if (operand !== base && !random.oneIn(2)) continue;
      const { name, file } = operand;
      const extended = prefixed instanceof Trap ? undefined : prefixed?.registers.get(name);
      const number = Number(extended?.number ?? decoded.fields.get(name) ?? 0n);
      const count = extended?.isVector ? (file.count ?? 1) - number : 1;
      roles.push({
        first: file.slot + number,
        count,
        holds: operand === base ? "address" : "offset",
      });
    }
    return roles.sort((one, other) => other.first - one.first);
  }

  /** Whether every core must agree on a case, as far as its form and its start tell. */
  isTestable(draft: { start: Case; filler?: Filler }): boolean {
    return this.examine(draft).isTestable;
  }

  /** A condition may also read memory, to say that a real core needs some there. */
  examine({ start, filler }: { start: Case; filler?: Filler }): {
    isTestable: boolean;
    accesses: readonly Access[];
  } {
    const conditions = conditionsOf(this.spec, this.target);
    if (conditions.length === 0) return { isTestable: true, accesses: [] };
    const machine = new CaseMachine(
      this.spec,
      start,
      filler && {
        register: (slot) => filler.register(slot),
        memory: (address, size) => filler.memory(address, size),
        faults: () => false,
      },
    );
    const { accesses } = machine;
    try {
      const context = contextOf(machine, machine, start.decoded);
      readOperands(context, start.decoded.instruction.fields);
      // A page may redefine an instruction with other fields, and the condition then says nothing.
      const isTestable = conditions.every(
        (each) => attempt([], () => callFunction(context, each)) !== 0n,
      );
      return { isTestable, accesses };
    } catch (thrown) {
      if (thrown instanceof Trap) return { isTestable: true, accesses };
      throw thrown;
    }
  }
}

/** Whether a trial kept to the data area. */
export function isTidy(spec: Spec, { accesses }: Trial): boolean {
  const { start, end } = dataAreaOf(spec);
  return accesses.every(({ address }) => address >= start && address < end);
}

/** Whether a trial touched the memory where its instruction will be placed. It cannot then be a vector. */
export function touchesProgram(spec: Spec, { accesses }: Trial): boolean {
  const start = startOf(spec);
  const margin = start > PROGRAM_MARGIN ? PROGRAM_MARGIN : start;
  return accesses.some(
    ({ address, size }) => address < start + margin && address + BigInt(size) > start - margin,
  );
}
