import type { Instruction, Spec } from "../spec/model.js";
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

/** It follows names into the definitions that they stand for, but into no function if `isDirect`. */
export function usesOf(
  specs: readonly Spec[],
  roots: readonly (object | undefined)[],
  isDirect = false,
): Uses {
  const reached = new Set(roots.filter((root) => root !== undefined));
  const [words, calls] = [new Set<string>(), new Set<string>()];
  const fresh = (names: ReadonlySet<string>, known: Set<string>): string[] =>
    [...names].filter((name) => !known.has(name) && known.add(name));
  for (const each of reached) {
    const [named, called] = [fresh(wordsOf(each), words), fresh(callsOf(each), calls)];
    for (const { functions, effects, views, inputs, operands, registers } of specs) {
      const entries = [
        ...(isDirect ? [] : called.map((name) => functions.get(name))),
        ...(isInstruction(each) ? each.effects.map((name) => effects.get(name)) : []),
        ...[views, inputs, operands, registers].flatMap((part) =>
          named.map((name) => part.get(name)),
        ),
      ];
      for (const entry of entries) if (entry) reached.add(entry);
    }
  }
  return {
    words,
    calls,
    get code() {
      return [...reached].map((each) => codeIn(each).text).join("\n");
    },
  };
}
