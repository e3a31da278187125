// The instructions to try under a prefix.
import { Trap } from "../../machine/trap.js";
import { profileOf } from "../../prefix/profile.js";
import type { Instruction, Prefix } from "../../spec/model.js";
import { rolesOf } from "../../spec/roles.js";
import { parseExpression } from "../../syntax/parse.js";
import { allExpressions } from "../../syntax/walk.js";
import { attempt, type Diagnostic } from "../../text/diagnostic.js";
import type { Change } from "../changes.js";
import type { Comparison } from "../comparison.js";
import { wordsOf } from "../fingerprint.js";
import { both, SIDES, type Pair, type SideName } from "../../text/pair.js";
import { InstructionSubject } from "../subject/instruction.js";

export class Candidates {
  readonly #comparison: Comparison;
  readonly #prefixes: Pair<Prefix>;
  readonly #subjects = new Map<string, InstructionSubject | undefined>();

  constructor(comparison: Comparison, prefixes: Pair<Prefix>) {
    this.#comparison = comparison;
    this.#prefixes = prefixes;
  }

  /** Those that take the prefix on at least one side. */
  subjectsFor(all: readonly Pair<Instruction>[]): InstructionSubject[] {
    const [{ specs, settings }, prefixes] = [this.#comparison, this.#prefixes];
    return all.flatMap((instructions) => {
      const { name } = instructions.new;
      if (!this.#subjects.has(name)) {
        const takesIt = SIDES.some((side) => this.#profile(side, instructions) !== undefined);
        const pair = { specs, instructions, prefixes };
        this.#subjects.set(
          name,
          takesIt ? new InstructionSubject(pair, settings.values) : undefined,
        );
      }
      return this.#subjects.get(name) ?? [];
    });
  }

  /** One instruction of each kind, the commonest kinds first. Those to `avoid` are a last resort. */
  representatives(
    all: readonly Pair<Instruction>[],
    avoid: ReadonlySet<string>,
  ): InstructionSubject[] {
    const { specs } = this.#comparison;
    const kinds = new Map<string, Pair<Instruction>[]>();
    for (const pair of all) {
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
      kinds.set(key, [...(kinds.get(key) ?? []), pair]);
    }
    const cost = ({ new: { name } }: Pair<Instruction>): number =>
      name.length + (avoid.has(name) ? 100 : 0);
    return this.subjectsFor(
      [...kinds.values()]
        .toSorted((one, other) => other.length - one.length)
        .flatMap((members) =>
          members.toSorted((one, other) => cost(one) - cost(other)).slice(0, 1),
        ),
    );
  }

  /** The instructions that a change singles out, as a link's `when` or a trait's list does. */
  namedBy(change: Change, all: readonly Pair<Instruction>[]): InstructionSubject[] {
    const { specs } = this.#comparison;
    if (change.part === "traits") {
      const lists = both((side) => specs[side].traits.get(change.name) ?? []);
      return this.subjectsFor(
        all.filter(({ new: { name } }) => lists.old.includes(name) !== lists.new.includes(name)),
      );
    }
    const texts = SIDES.flatMap(
      (side) => specs[side].functions.get(change.name)?.body.takeovers ?? [],
    )
      .flatMap(
        ({ link: { when } }) =>
          (when && attempt([], () => allExpressions(parseExpression(when)))) ?? [],
      )
      .flatMap((expression) => (expression.kind === "text" ? expression.text : []));
    return this.subjectsFor(all.filter((pair) => texts.includes(pair.new.name)));
  }

  /** Its name, or the code of the error in working it out. Undefined if there is none to have. */
  #profile(side: SideName, instructions: Pair<Instruction>): string | undefined {
    const spec = this.#comparison.specs[side];
    const faults: Diagnostic[] = [];
    const profile = attempt(faults, () =>
      profileOf(spec, this.#prefixes[side], instructions[side]),
    );
    return profile instanceof Trap ? undefined : (profile?.name ?? faults[0]?.code);
  }
}
