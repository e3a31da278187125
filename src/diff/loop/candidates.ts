// The instructions to try under a prefix.
import { Trap } from "../../machine/trap.js";
import { profileOf } from "../../prefix/profile.js";
import { usesOf } from "../../prove/uses.js";
import type { Instruction, Prefix, Spec } from "../../spec/model.js";
import { rolesOf } from "../../spec/roles.js";
import { attempt, type Diagnostic } from "../../text/diagnostic.js";
import type { Change } from "../../prove/changes.js";
import type { Comparison } from "../comparison.js";
import { wordsOf } from "../../prove/fingerprint.js";
import { both, complete, SIDES, type Pair, type SideName } from "../../text/pair.js";
import { InstructionSubject } from "../subject/instruction.js";

export class Candidates {
  readonly #comparison: Comparison;
  readonly #specs: Pair<Spec>;
  readonly #prefixes: Pair<Prefix> | undefined;
  readonly #isByAssembly: boolean;
  readonly #subjects = new Map<string, InstructionSubject | undefined>();

  constructor(comparison: Comparison, specs: Pair<Spec>, prefix: string, isByAssembly = false) {
    this.#isByAssembly = isByAssembly;
    this.#comparison = comparison;
    this.#specs = specs;
    this.#prefixes = complete(both((side) => specs[side].prefixes.get(prefix)));
  }

  /** Undefined unless it takes the prefix on at least one side. */
  subjectFor(name: string): InstructionSubject | undefined {
    const [{ assumption }, specs, prefixes] = [this.#comparison, this.#specs, this.#prefixes];
    const instructions = this.#pairOf(name);
    if (instructions && !this.#subjects.has(name)) {
      const takesIt = SIDES.some((side) => this.#profile(side, instructions) !== undefined);
      const values = both((side) => this.#comparison.valuesFor(specs[side]));
      this.#subjects.set(
        name,
        takesIt
          ? new InstructionSubject(
              { specs, instructions, prefixes, assumption, isByAssembly: this.#isByAssembly },
              values,
            )
          : undefined,
      );
    }
    return this.#subjects.get(name);
  }

  #pairOf(name: string): Pair<Instruction> | undefined {
    return complete(both((side) => this.#specs[side].instructions.get(name)));
  }

  #subjectsFor(names: readonly string[]): InstructionSubject[] {
    return names.flatMap((name) => this.subjectFor(name) ?? []);
  }

  /** One instruction of each kind, the commonest kinds first. */
  representatives(names: readonly string[]): InstructionSubject[] {
    const specs = this.#specs;
    const kinds = new Map<string, string[]>();
    for (const pair of names.flatMap((name) => this.#pairOf(name) ?? [])) {
      const facts = SIDES.map((side) => {
        const { name, fields, effects, body } = pair[side];
        const { sources, results } = rolesOf(specs[side], pair[side]);
        const files = [sources, results].map((names) =>
          names.map((each) => fields.get(each)?.file),
        );
        const traits = [...specs[side].traits].filter(([, names]) => names.includes(name));
        const uses = ["MEM", "NIA"].map((word) => wordsOf(body).has(word));
        return [this.#profile(side, pair), files, effects, uses, traits.map(([trait]) => trait)];
      });
      const key = JSON.stringify(facts);
      kinds.set(key, [...(kinds.get(key) ?? []), pair.new.name]);
    }
    return this.#subjectsFor(
      [...kinds.values()]
        .toSorted((one, other) => other.length - one.length)
        .flatMap((members) =>
          members.toSorted((one, other) => one.length - other.length).slice(0, 1),
        ),
    );
  }

  /** The instructions that a change singles out, as a link's `when` or a trait's list does. */
  namedBy(change: Change, names: readonly string[]): InstructionSubject[] {
    const specs = this.#specs;
    if (change.part === "traits") {
      const lists = both((side) => specs[side].traits.get(change.name) ?? []);
      return this.#subjectsFor(
        names.filter((name) => lists.old.includes(name) !== lists.new.includes(name)),
      );
    }
    const conditions = SIDES.flatMap(
      (side) => specs[side].functions.get(change.name)?.body.takeovers ?? [],
    ).map(({ link }) => link.when);
    const texts = [...usesOf([specs.old, specs.new], conditions).code.matchAll(/"([^"\n]*)"/g)].map(
      ([, text]) => text,
    );
    return this.#subjectsFor(names.filter((name) => texts.includes(name)));
  }

  /** Its name, or the code of the error in working it out. Undefined if there is none to have. */
  #profile(side: SideName, instructions: Pair<Instruction>): string | undefined {
    const spec = this.#specs[side];
    const prefix = this.#prefixes?.[side];
    const faults: Diagnostic[] = [];
    const profile = attempt(faults, () => prefix && profileOf(spec, prefix, instructions[side]));
    return profile instanceof Trap ? undefined : (profile?.name ?? faults[0]?.code);
  }
}
