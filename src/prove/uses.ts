import type { Instruction, Spec } from "../spec/model.js";
import { memoise } from "../text/memoise.js";
import { callsOf, codeIn, wordsOf } from "./fingerprint.js";

/** The names that some definitions may use. There may be too many, and never too few. */
export interface Uses {
  readonly words: ReadonlySet<string>;
  /** Those that stand in code and outside quotes. */
  readonly calls: ReadonlySet<string>;
  /** The code of them all. */
  readonly code: string;
}

const isInstruction = (definition: object): definition is Instruction => "effects" in definition;

/** The definitions that one names in a spec. */
const namedBy = memoise(({ functions, effects, views, inputs, operands, registers }: Spec) =>
  memoise((definition: object) => {
    const words = [...wordsOf(definition)];
    const own = isInstruction(definition) ? definition.effects : [];
    return {
      functions: [...callsOf(definition)].flatMap((name) => functions.get(name) ?? []),
      others: [
        ...own.flatMap((name) => effects.get(name) ?? []),
        ...[views, inputs, operands, registers].flatMap((part: ReadonlyMap<string, object>) =>
          words.flatMap((name) => part.get(name) ?? []),
        ),
      ],
    };
  }),
);

/** It follows names into the definitions that they stand for, but into no function if `isDirect`. */
export function usesOf(
  specs: readonly Spec[],
  roots: readonly (object | undefined)[],
  isDirect = false,
): Uses {
  const reached = new Set(roots.filter((root) => root !== undefined));
  const finders = specs.map((spec) => namedBy(spec));
  for (const each of reached) {
    for (const find of finders) {
      const { functions, others } = find(each);
      for (const entry of others) reached.add(entry);
      if (!isDirect) for (const entry of functions) reached.add(entry);
    }
  }
  const unionOver = (namesOf: (definition: object) => ReadonlySet<string>): Set<string> => {
    const names = new Set<string>();
    for (const each of reached) for (const name of namesOf(each)) names.add(name);
    return names;
  };
  let words: Set<string> | undefined;
  let calls: Set<string> | undefined;
  return {
    get words() {
      return (words ??= unionOver(wordsOf));
    },
    get calls() {
      return (calls ??= unionOver(callsOf));
    },
    get code() {
      return [...reached].map((each) => codeIn(each).text).join("\n");
    },
  };
}
