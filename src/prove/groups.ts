// Instructions that a prefix reads alike are proved together. The facts about each are merged into one
// record, by an input that says which instruction it is.
import { liftAll } from "../interp/lift.js";
import { table } from "../interp/value.js";
import { constant } from "../ir/make.js";
import { equal } from "../ir/terms.js";
import type { Term } from "../ir/ir.js";
import { Unknowns } from "../ir/unknowns.js";
import { Trap } from "../machine/trap.js";
import { codeFor } from "../prefix/prefixed.js";
import { profileOf } from "../prefix/profile.js";
import type { Prefix, Spec } from "../spec/model.js";
import { rolesOf } from "../spec/roles.js";
import { fieldsOf } from "../specialise/specialise.js";
import { mergeHeld } from "../specialise/symbolic/merge.js";
import { SYMBOLIC, type Held, type Value } from "../specialise/symbolic/value.js";
import { attempt } from "../text/diagnostic.js";
import { memoise } from "../text/memoise.js";
import { SIDES, type Pair } from "../text/pair.js";
import { Keys } from "./induction/keys.js";
import type { PrefixedStep } from "./question.js";
import { usesOf, type Uses } from "./uses.js";

/** The record of facts that a prefix's code is given. */
export const FACTS = "instruction";

/** Decision diagrams follow an input of this many values. */
const MOST_MEMBERS = 128;

const usesOfPrefix = memoise((spec: Spec) =>
  memoise((prefix: Prefix) => usesOf([spec], [{ ...prefix, profile: undefined }])),
);

interface Vocabulary {
  readonly names: ReadonlySet<string>;
  /** The texts that it may look for in one of the sets among the facts. */
  readonly textsFor: (set: string) => ReadonlySet<string>;
  /** Whether it may also look there for a text that it has worked out. */
  readonly isOpen: (set: string) => boolean;
}

/** What code can use under a step's prefix. */
function vocabularyOf({ spec, prefix, instruction }: PrefixedStep): Vocabulary {
  const own = spec.vectorForms.get(instruction.name);
  return vocabularyIn(own ? usesOf([spec], [prefix, own]) : usesOfPrefix(spec)(prefix));
}

const vocabularyIn = memoise(({ calls, code }: Uses): Vocabulary => {
  const all = new Set(
    [...code.matchAll(/"([^"\n]*)"|'([^'\n]*)'|\.(\w+)/g)].map(
      ([, double, single, member]) => double ?? single ?? member ?? "",
    ),
  );
  const bare = code.replace(/"[^"\n]* [^"\n]*"/g, (quoted) =>
    /[,()]/.test(quoted) ? quoted : '""',
  );
  const uses = [
    ...bare.matchAll(
      new RegExp(
        String.raw`(has\()?(?<!["\w])${FACTS}(?![\w"-])(?:\.(\w+))?(?:, "([^"\n]*)"\))?`,
        "g",
      ),
    ),
  ];
  const isOpen = (set: string): boolean =>
    uses.some(([, has, member = set, text]) => member === set && !(has && text !== undefined));
  const textsFor = (set: string): ReadonlySet<string> =>
    isOpen(set)
      ? all
      : new Set(uses.flatMap(([, , member, text = ""]) => (member === set ? text : [])));
  return { names: calls, textsFor, isOpen };
});

/** The facts of some steps, as one. Of a set of names, only those are kept that the code can ask about. */
export function factsOf(steps: readonly PrefixedStep[], member: Term): Value | undefined {
  const all = steps.flatMap((step) => {
    const profile = profileOf(step.spec, step.prefix, step.instruction);
    const facts = profile instanceof Trap ? undefined : liftAll(SYMBOLIC, profile.known).get(FACTS);
    if (facts?.kind !== "table") return [];
    const { textsFor, isOpen } = vocabularyOf(step);
    const asked = (set: string, held: Held): Held => {
      const [texts, operands] = [textsFor(set), isOpen(set) ? step.instruction.fields : undefined];
      return held.kind === "table"
        ? table<Term>(
            [...held.members].filter(([name]) => texts.has(name) || operands?.get(name)?.file),
          )
        : held;
    };
    return table<Term>([...facts.members].map(([name, held]) => [name, asked(name, held)]));
  });
  const merged = all.reduce<Held | undefined>(
    (others, facts, at) => (others ? mergeHeld(equal(member, constant(at)), facts, others) : facts),
    undefined,
  );
  return merged?.kind === "table" ? merged : undefined;
}

/** Sorts some things by their steps. The largest groups come first. */
export function grouped<Item extends { readonly steps?: Pair<PrefixedStep> }>(
  items: readonly Item[],
): Item[][] {
  const unknowns = new Unknowns();
  const keys = new Keys(constant(0));
  const keyFor = (step: PrefixedStep): unknown => {
    const { spec, prefix, instruction } = step;
    const profile = attempt([], () => profileOf(spec, prefix, instruction));
    if (profile instanceof Trap) return "illegal";
    if (
      !profile ||
      spec.lacks ||
      spec.broken.has(instruction.name) ||
      codeFor(spec, prefix, instruction)[0] !== prefix.run
    )
      return instruction.name;
    const [{ names }, { sources, results, implicit }] = [
      vocabularyOf(step),
      rolesOf(spec, instruction),
    ];
    const fields = [...fieldsOf(instruction, unknowns, step.fieldsIn(unknowns))].filter(
      ([name]) => names.has(name) || names.has(`_${name}`) || instruction.fields.get(name)?.file,
    );
    const operands = fields.map(([name, value]) => [
      name,
      keys.ofHeld(value),
      instruction.fields.get(name)?.file,
      instruction.fields.get(name)?.means,
    ]);
    const known = liftAll(SYMBOLIC, profile.known);
    return [
      keys.ofHeld(known.get("profile")),
      operands.map(String).toSorted(),
      sources,
      results,
      [...implicit.keys()],
      instruction.syntax.operands.flatMap(({ name }) =>
        instruction.fields.get(name)?.file ? name : [],
      ),
    ];
  };
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const key = JSON.stringify(SIDES.map((side) => item.steps && keyFor(item.steps[side])));
    groups.set(key, [...(groups.get(key) ?? []), item]);
  }
  return [...groups.values()]
    .flatMap((all) =>
      Array.from({ length: Math.ceil(all.length / MOST_MEMBERS) }, (_, at) =>
        all.slice(at * MOST_MEMBERS, (at + 1) * MOST_MEMBERS),
      ),
    )
    .toSorted((one, other) => other.length - one.length);
}
