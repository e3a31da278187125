// Draws the cases that a spec's `aims` set up: those that are hard for hardware, whatever the pseudocode's branches.
import { invoke } from "../../interp/call.js";
import { Frame } from "../../interp/frame.js";
import { vector } from "../../interp/known/values.js";
import { readOperands } from "../../interp/operands.js";
import { asNumeric, table, text, type Value } from "../../interp/value.js";
import { Trap } from "../../machine/trap.js";
import { prefixedOf } from "../../prefix/prefixed.js";
import { factsOf } from "../../prefix/profile.js";
import { DICE, legalised, subjectsOf } from "../../search/advice.js";
import type { Preferences } from "../../search/prefixes.js";
import { Random } from "../../search/random.js";
import type { Draft, Sampler } from "../../search/sampler.js";
import { CaseMachine, emptyCase, type Case } from "../../search/trial.js";
import type { Decoded } from "../../spec/codec.js";
import { routineOf } from "../../spec/functions.js";
import type { Aim, PrefixValue, SpecFunction } from "../../spec/model.js";
import { NIA, registersBySlot } from "../../spec/registers.js";
import { contextOf } from "../../step/step.js";
import { attempt, type Diagnostic } from "../../text/diagnostic.js";
import { memoise } from "../../text/memoise.js";

/** One item from each of an aim's lists, by the list's name. */
export type Kind = ReadonlyMap<string, string>;

type Settings = ReadonlyMap<string, PrefixValue>;

export class Aimer {
  readonly sampler: Sampler;
  readonly vary: Aim["vary"];
  readonly #settings: Aim["settings"];
  readonly #run: SpecFunction;
  readonly #facts: Value;
  readonly #onFault: (fault: Diagnostic) => void;

  /** Under a prefix only the prefix's aim applies, for operands are then no single registers. */
  static for(sampler: Sampler, onFault: (fault: Diagnostic) => void): Aimer | undefined {
    const { spec, target } = sampler;
    const subjects = target.prefix ? [target.prefix.title] : subjectsOf(spec, target);
    const aim = subjects.flatMap((subject) => spec.aims.get(subject) ?? []).at(-1);
    const run = aim && spec.functions.get(aim.run);
    return run && new Aimer(sampler, aim, run, onFault);
  }

  private constructor(
    sampler: Sampler,
    aim: Aim,
    run: SpecFunction,
    onFault: (fault: Diagnostic) => void,
  ) {
    this.#onFault = onFault;
    this.sampler = sampler;
    this.vary = aim.vary;
    this.#settings = aim.settings;
    this.#run = run;
    this.#facts = factsOf(sampler.spec, sampler.target.instruction);
  }

  kind(random: Random): Kind {
    return new Map([...this.vary].map(([name, items]) => [name, random.pick(items) ?? ""]));
  }

  /** What a kind asks of a prefix. Undefined if it asks nothing, or if the instruction lacks the first thing asked for. */
  preferencesOf(kind: Kind): Preferences | undefined {
    const asked = [...kind.values()].flatMap((item) => this.#settings.get(item) ?? []);
    const wanted = asked.flatMap((each) => [...this.#offered(each)]);
    return wanted.length > 0 ? { settings: new Map(wanted) } : undefined;
  }

  readonly #offered = memoise((settings: Settings): Settings => {
    const decoded = this.sampler.form(new Random("offered"), { settings });
    const read = decoded && prefixedOf(this.sampler.spec, decoded);
    const [[name = "", value] = []] = settings;
    const has = read && !(read instanceof Trap) && read.reading.settings.get(name) === value;
    return has ? settings : new Map();
  });

  /** Undefined if the form has no case of this kind. */
  draft(decoded: Decoded, kind: Kind, random: Random): Draft | undefined {
    const { spec, pinned } = this.sampler;
    const machine = new CaseMachine(spec, emptyCase(decoded), this.sampler.plainFiller(random));
    const faults: Diagnostic[] = [];
    const wishes = attempt(faults, () => this.#call(machine, decoded, kind, random));
    faults.forEach(this.#onFault);
    if (!wishes) return undefined;
    const start: Case = { ...emptyCase(decoded), elements: wishes.get("elements") };
    for (const [slot, { value }] of machine.written) {
      const [register, { mask = 0n, value: bits = 0n } = {}] = [
        registersBySlot(spec)[slot],
        pinned.get(slot),
      ];
      if (register && slot !== NIA.slot)
        start.registers.set(
          slot,
          (legalised(spec, register, (value & ~mask) | bits) & ~mask) | bits,
        );
    }
    const [fault, lane, alike] = ["fault", "lane", "alike"].map((name) => wishes.get(name));
    const filler = this.sampler.filler(decoded, random, fault, { lane, alike });
    return { start, filler, mayFault: fault !== undefined };
  }

  #call(
    machine: CaseMachine,
    decoded: Decoded,
    kind: Kind,
    random: Random,
  ): Map<string, number> | undefined {
    const { span } = this.#run;
    const args = [
      vector(DICE, { value: random.bits(DICE), marks: 0n }),
      table([...kind].map(([name, item]) => [name, text(item)])),
    ].map((value) => ({ value }));
    try {
      const plain = contextOf(machine, machine, decoded);
      const context = {
        ...plain,
        fields: new Map([["instruction", this.#facts], ...plain.fields]),
      };
      readOperands(context, decoded.instruction.fields);
      const given = invoke(routineOf(this.#run), args, new Frame(context, [], true), span);
      if (given.kind !== "table")
        return asNumeric(given, span).value === 0n ? undefined : new Map();
      return new Map(
        [...given.members].map(([name, value]) => [name, Number(asNumeric(value, span).value)]),
      );
    } catch (thrown) {
      if (thrown instanceof Trap) return undefined;
      throw thrown;
    }
  }
}
