// Turns a drawn case into a trial, by the quickest engine that can, and says whether it may be a vector.
import type { Observer } from "../../interp/frame.js";
import { UNDEFINED } from "../../interp/undefined.js";
import { refuseUnread } from "../../prefix/unread.js";
import { bystandersOf } from "../../search/advice.js";
import type { Random } from "../../search/random.js";
import { isLacked } from "../../search/reach.js";
import { touchesProgram, type Draft, type Sampler } from "../../search/sampler.js";
import { runCase, type Trial } from "../../search/trial.js";
import { CIA, registersBySlot } from "../../spec/registers.js";
import type { Residual } from "../../ir/ir.js";
import { Unknowns } from "../../ir/unknowns.js";
import type { Diagnostic, DiagnosticCode } from "../../text/diagnostic.js";
import { Aimer } from "./aim.js";
import { otherStarts } from "./alternatives.js";
import { hasEffect, hasUndefinedLength, operandSlots } from "./features.js";
import { isSmallEnough, type TermRunner } from "./term-runner.js";
import { residualOf } from "./symbolic.js";

/** Statements that a case may run, once another has not ended. */
const HURRY = { plain: 500, prefixed: 5_000 };

/** `open` is an invalid form, or a case on which cores may differ. */
export type Standing = "vector" | "open" | "unfit";

export interface Tried {
  readonly trial: Trial;
  readonly standing: Standing;
}

export class Runner {
  readonly sampler: Sampler;
  readonly aimer: Aimer | undefined;
  readonly unknowns = new Unknowns();
  /** Absent under a prefix, and for an instruction that is too large to be worth it. */
  readonly residual: Residual | undefined;
  /** The first failure of the pseudocode itself, for each code. */
  readonly errors = new Map<DiagnosticCode, Diagnostic>();
  /** Some case has not ended. It takes seconds to be sure of that, so later ones get far less time. */
  #isWary = false;
  /** Some case has run the instruction's own code to its end. */
  #hasWorked = false;

  constructor(sampler: Sampler) {
    const { spec, target } = sampler;
    const { instruction, prefix } = target;
    const isPlain = !prefix && !isLacked(spec, target);
    const residual = isPlain ? residualOf(spec, instruction, this.unknowns) : undefined;
    this.sampler = sampler;
    this.aimer = isLacked(spec, target)
      ? undefined
      : Aimer.for(sampler, (fault) => this.#report(fault));
    this.residual = residual && isSmallEnough(residual) ? residual : undefined;
  }

  /** Starts afresh, as if no case had failed. */
  forget(): void {
    this.errors.clear();
    this.#isWary = false;
  }

  /** Whether the pseudocode has failed on every case that got as far as running it. */
  get alwaysFails(): boolean {
    return this.errors.size > 0 && !this.#hasWorked;
  }

  run(draft: Draft, terms: TermRunner | undefined, observer?: Observer): Tried {
    const { sampler } = this;
    const { start, filler, mayFault } = draft;
    // An operand holds something even where the instruction must ignore it, as in (RA|0).
    const operands = start.decoded.under ? [] : operandSlots(sampler.spec, start.decoded);
    for (const { slot } of operands) fill(draft, slot);
    for (const slot of sampler.pinned.keys()) fill(draft, slot);
    const { isTestable, accesses } = sampler.examine(draft);
    // A loop that has no elements, or masks them all, ends well whatever the instruction does.
    let hasRunBody =
      !start.decoded.under || sampler.spec.vectorForms.has(start.decoded.instruction.name);
    const outcome = (): void => void (hasRunBody = true);
    const run =
      (!mayFault && terms?.run(draft)) ||
      runCase(sampler.spec, start, {
        filler,
        observer: this.#hasWorked ? observer : { ...observer, outcome },
        // No core would pass over a mask just because a page's loop does not mention it.
        control: start.decoded.under && {
          elements: Infinity,
          onPageCode: refuseUnread(sampler.spec, start.decoded),
        },
        mostStatements: this.#isWary
          ? HURRY[start.decoded.under ? "prefixed" : "plain"]
          : undefined,
      });
    let trial = accesses.length > 0 ? { ...run, accesses: [...accesses, ...run.accesses] } : run;
    if (start.elements !== undefined && !trial.isInterrupted)
      trial = { ...trial, start: { ...start, elements: undefined } };
    const { error } = trial;
    if (isTestable && error) this.#report(error);
    this.#hasWorked ||=
      hasRunBody &&
      !error &&
      trial.trap === undefined &&
      (!start.decoded.under || hasEffect(sampler.spec, trial));
    this.#isWary ||= error?.code === "endless-loop";
    if (error || touchesProgram(this.sampler.spec, trial)) return { trial, standing: "unfit" };
    // Where a core may end a loop early, there is no saying that it is still running.
    const isOpen =
      !isTestable ||
      trial.notes.includes(UNDEFINED) ||
      hasUndefinedLength(sampler.spec, trial) ||
      (trial.isInterrupted && otherStarts(sampler.spec, sampler.target, start).length > 0);
    return { trial, standing: isOpen ? "open" : "vector" };
  }

  #report(fault: Diagnostic): void {
    if (!this.errors.has(fault.code)) this.errors.set(fault.code, fault);
  }

  /** Gives values to some state that the case does not touch, so that a core that does is caught. */
  addBystanders({ start }: Trial, random: Random): void {
    const { spec } = this.sampler;
    const draft = { start, filler: this.sampler.plainFiller(random) };
    for (const slot of bystandersOf(spec)) if (random.oneIn(4)) fill(draft, slot);
    if (!start.decoded.under) return;
    // A loop that runs one element too many reaches the next register.
    const owners = registersBySlot(spec);
    for (const slot of [...start.registers.keys()])
      if (slot !== CIA.slot && owners[slot + 1] === owners[slot]) fill(draft, slot + 1);
  }
}

function fill({ start: { registers }, filler }: Draft, slot: number): void {
  if (!registers.has(slot)) registers.set(slot, filler.register(slot));
}
