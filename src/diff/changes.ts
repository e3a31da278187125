// Which definitions differ between two specs, and which instructions those can reach.
import type { Prefix, Spec } from "../spec/model.js";
import { memoise } from "../text/memoise.js";
import type { Span } from "../text/source.js";
import { areAlike, callsOf, partOfBlock, wordsOf } from "./fingerprint.js";
import { both, complete, SIDES, unionOf, type Pair } from "../text/pair.js";

/** The parts of a spec that instructions share, each with the word for one of its entries. */
export const SHARED = {
  functions: "function",
  effects: "effect",
  views: "view",
  registers: "register",
  inputs: "input",
  operands: "operand",
  traits: "trait",
  prefixes: "prefix",
  vectorForms: "vector form",
} as const;

export type Part = keyof typeof SHARED;
const isPart = (key: string): key is Part => key in SHARED;
const PARTS = Object.keys(SHARED).filter(isPart);
const OF_PREFIXES: readonly Part[] = ["traits", "prefixes", "vectorForms"];

/** A shared definition that differs. */
export interface Change {
  readonly part: Part;
  readonly name: string;
}

export function entryOf(spec: Spec, { part, name }: Change): object | string | undefined {
  return spec[part].get(name);
}

export function spanOf(spec: Spec, { part, name }: Change): Span | undefined {
  if (part === "functions") {
    const definition = spec.functions.get(name);
    return definition?.body.takeovers[0]?.block.span ?? definition?.span;
  }
  if (part === "effects") return spec.effects.get(name)?.code.span;
  const hasSpan =
    part === "views" || part === "registers" || part === "prefixes" || part === "vectorForms";
  return hasSpan ? spec[part].get(name)?.span : undefined;
}

export class Changes {
  readonly shared: readonly Change[];
  /** Whether the registers that select the modes differ, which bears on everything. */
  readonly hasNewModes: boolean;
  readonly #specs: Pair<Spec>;

  /** The old spec with one definition taken from the new. */
  readonly oldWith = memoise((change: Change): Spec => {
    const entries = new Map<string, unknown>(this.#specs.old[change.part]);
    const entry = entryOf(this.#specs.new, change);
    if (entry === undefined) entries.delete(change.name);
    else entries.set(change.name, entry);
    return { ...this.#specs.old, [change.part]: entries };
  });

  constructor(specs: Pair<Spec>) {
    this.#specs = specs;
    this.hasNewModes = !areAlike(specs.old.modes, specs.new.modes);
    this.shared = PARTS.flatMap((part) =>
      unionOf(both((side) => specs[side][part].keys()))
        .map((name) => ({ part, name }))
        .filter((change) => !this.#isSame(change)),
    );
  }

  /** Whether an instruction's own definition is the same on both sides. */
  isSameInstruction(name: string): boolean {
    const { old, new: recent } = this.#specs;
    return (
      areAlike(old.instructions.get(name), recent.instructions.get(name)) &&
      areAlike(old.broken.get(name), recent.broken.get(name))
    );
  }

  /** The changed definitions that some definitions or code may use, directly or not. */
  behind(...roots: readonly (object | undefined)[]): Change[] {
    const candidates = this.shared.filter(({ part }) => !OF_PREFIXES.includes(part));
    if (candidates.length === 0) return [];
    const reached = new Set(roots.filter((root) => root !== undefined));
    const [words, calls] = [new Set<string>(), new Set<string>()];
    for (const each of reached) {
      const fresh = (names: ReadonlySet<string>, known: Set<string>): string[] =>
        [...names].filter((name) => !known.has(name) && known.add(name));
      const [named, called] = [fresh(wordsOf(each), words), fresh(callsOf(each), calls)];
      for (const side of SIDES) {
        const { functions, effects, views, inputs, operands, registers } = this.#specs[side];
        const entries = [
          ...called.map((name) => functions.get(name)),
          ...[effects, views, inputs, operands, registers].flatMap((part) =>
            named.map((name) => part.get(name)),
          ),
        ];
        for (const entry of entries) if (entry) reached.add(entry);
      }
    }
    return candidates.filter(({ part, name }) => (part === "functions" ? calls : words).has(name));
  }

  /** The changes to what a prefix does with an instruction that has no loop of its own. */
  behindPrefix(prefixes: Pair<Prefix>): Change[] {
    const own = this.shared.filter(
      ({ part, name }) => part === "traits" || (part === "prefixes" && name === prefixes.old.name),
    );
    return [...new Set([...own, ...this.behind(prefixes.old, prefixes.new)])];
  }

  #isSame(change: Change): boolean {
    const specs = this.#specs;
    const { part, name } = change;
    if (part !== "functions")
      return areAlike(entryOf(specs.old, change), entryOf(specs.new, change));
    const pair = complete(both((side) => specs[side].functions.get(name)));
    if (!pair || !areAlike(specs.old.broken.get(name), specs.new.broken.get(name))) return false;
    if (areAlike(pair.old, pair.new)) return true;
    const isInPages = !pair.old.parameters && !pair.new.parameters;
    return isInPages && areAlike(partOfBlock(pair.old), partOfBlock(pair.new));
  }
}
