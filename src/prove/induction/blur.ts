// Forgets all of a value but its shape, and what follows from the instruction's words. Code that only
// leads up to a change is walked once for blurred arguments, and that serves for every call like it.
import type { Range } from "../../bits/integers.js";
import type { Patch } from "../../interp/state.js";
import { annotated, hasWidth, isNumeric, list, table, type Numeric } from "../../interp/value.js";
import { CONDITION } from "../../ir/bounds.js";
import type { Diagram } from "../../ir/diagrams.js";
import type { Term, Writes } from "../../ir/ir.js";
import { ONE, ZERO } from "../../ir/make.js";
import { and } from "../../ir/terms.js";
import type { Register } from "../../spec/model.js";
import type { Modes } from "../../specialise/symbolic/facts.js";
import {
  after,
  mayBeMarked,
  MEMORY,
  unknownMemory,
  type History,
  type Snapshot,
} from "../../specialise/symbolic/history.js";
import { ABSENT, type Held, type Members, type Value } from "../../specialise/symbolic/value.js";
import type { Unknowns } from "../../ir/unknowns.js";
import { OWN } from "../claims.js";
import { Shapeless, widenedRange } from "./shape.js";

const fixed = new WeakMap<Term, boolean>();

/** Whether a term depends on nothing but the words, and so is the same wherever it is met. */
export function isFixed(root: Term): boolean {
  if (root.kind === "constant") return true;
  const open = new Set<Term>(fixed.has(root) ? [] : [root]);
  for (const term of open)
    for (const operand of term.operands) if (!fixed.has(operand)) open.add(operand);
  for (const term of [...open].toSorted((one, other) => one.id - other.id)) {
    const isState =
      ["register", "load", "faults", "lookup"].includes(term.kind) ||
      (term.kind === "input" && term.name.startsWith(OWN));
    fixed.set(term, !isState && term.operands.every((operand) => fixed.get(operand)));
  }
  return fixed.get(root) === true;
}

/** Its unknowns are named by their order, so two blurs of one name give values of one shape the same terms. */
export class Blur {
  readonly #name: string;
  readonly #unknowns: Unknowns;
  readonly #modes: Modes;
  readonly #rangeOf: (term: Term) => Range;
  #count = 0;

  constructor(
    name: string,
    unknowns: Unknowns,
    modes: Modes,
    rangeOf: (term: Term) => Range = (term) => term,
  ) {
    this.#name = name;
    this.#unknowns = unknowns;
    this.#modes = modes;
    this.#rangeOf = rangeOf;
  }

  /** A small number is most likely the count of an unrolled loop, and all its passes are served by one walk. */
  argument(held: Held): Held {
    const isCount =
      held.kind === "integer" &&
      held.value.kind === "constant" &&
      held.value.low >= 0n &&
      held.value.low < 4n &&
      held.marks === ZERO;
    return this.held(isCount ? { ...held, value: this.#unknowns.input(`${OWN}count`, 2) } : held);
  }

  /** Throws `Shapeless` for a list whose length is not known. */
  held(held: Held): Held {
    if (held.kind !== "choice") return this.#value(held);
    const { diagrams } = this.#modes;
    const all = held.options.map((option) => ({
      ...option,
      settings: this.#settingsFor(option.when),
    }));
    const possible = all.filter(({ settings }) => settings !== diagrams.never);
    const options = possible.map(({ settings, value }, at) => {
      // Exactly one option holds, so one that has its modes to itself needs no unknown.
      const isAlone = possible.every(
        (other, place) =>
          place === at || diagrams.both(settings, other.settings) === diagrams.never,
      );
      const when = and(diagrams.termOf(settings), isAlone ? ONE : this.#unknown(CONDITION));
      return { when, value: value && this.#value(value) };
    });
    const [only] = options;
    return options.length <= 1 ? (only?.value ?? ABSENT) : { kind: "choice", options };
  }

  /** It keeps the modes in which the condition can hold. */
  condition(term: Term): Term {
    return isFixed(term)
      ? term
      : and(this.#modes.diagrams.termOf(this.#settingsFor(term)), this.#unknown(CONDITION));
  }

  #settingsFor(condition: Term): Diagram {
    const { diagrams, settings } = this.#modes;
    return diagrams.both(settings, diagrams.of(condition));
  }

  /** A state in which some `registers`, and memory if that is asked for, hold anything. Unless `mayMark`, those that were defined stay so. */
  state(
    state: Snapshot,
    registers: Iterable<Register>,
    hasMemory: boolean,
    mayMark = false,
  ): Snapshot {
    const contentsOf = (name: string, slot: number) => ({
      name: `${this.#name} ${name}`,
      mayMark: mayMark || mayBeMarked(state, slot),
      isWhole: true,
    });
    const blurred = [...registers].map((register): [number, readonly [Register, History]] => [
      register.slot,
      [
        register,
        after({
          kind: "unknown",
          beneath: undefined,
          contents: contentsOf(register.name, register.slot),
        }),
      ],
    ]);
    const everything = unknownMemory(contentsOf("MEM", MEMORY));
    return {
      ground: state.ground,
      registers: new Map([...state.registers, ...blurred]),
      stores: hasMemory ? [everything] : state.stores,
    };
  }

  #value(value: Value): Value {
    if (isNumeric(value)) return this.#number(value);
    if (value.kind === "list" && value.open) throw new Shapeless();
    if (value.kind === "list") return list<Term>(value.items.map((item) => this.held(item)));
    if (value.kind !== "table") return value;
    return {
      ...table<Term>(this.#members(value.members)),
      pending: value.pending && this.#pending(value.pending),
    };
  }

  #members(members: Members): Members {
    return new Map([...members].map(([name, held]) => [name, this.held(held)]));
  }

  #number(number: Numeric<Term>): Numeric<Term> {
    const { tag } = number;
    const all = hasWidth(number) ? { low: 0n, high: (1n << BigInt(number.width)) - 1n } : undefined;
    const term = (each: Term, range: () => Range): Term =>
      isFixed(each) ? each : this.#unknown(range());
    const bits = {
      value: term(
        number.value,
        () => all ?? widenedRange(this.#rangeOf(number.value)) ?? number.value,
      ),
      marks: term(number.marks, () => all ?? number.marks),
    };
    return annotated<Term>(
      hasWidth(number)
        ? { ...number, ...bits }
        : { ...number, ...bits, nominal: term(number.nominal, () => number.nominal) },
      undefined,
      tag && {
        ...tag,
        number: tag.number && this.#number(tag.number),
        attributes: tag.attributes && this.#members(tag.attributes),
      },
    );
  }

  /** One patch for each register stands for all. */
  #pending({ registers, stores, patches = [] }: Writes): Writes {
    if (registers.size + stores.length > 0) throw new Shapeless();
    const name = `${this.#name} patch ${this.#count++}`;
    const merged = [...new Set(patches.map(({ register }) => register))].map(
      (register): Patch<Term> => {
        const mayMark = patches.some((patch) => patch.register === register && patch.mayMark);
        return { when: ONE, register, name: `${name} ${register?.name ?? "MEM"}`, mayMark };
      },
    );
    return { registers, stores, patches: merged };
  }

  #unknown(range: Range): Term {
    return this.#unknowns.input(
      `${this.#name} blurred ${this.#count++} ${range.low}:${range.high}`,
      range,
    );
  }
}
