// Which definitions differ between two specs, and which instructions those can reach.
import type { Prefix, Spec } from "../spec/model.js";
import { memoise } from "../text/memoise.js";
import type { Span } from "../text/source.js";
import { areAlike, partOfBlock } from "./fingerprint.js";
import { both, complete, unionOf, type Pair, otherThan, type SideName } from "../text/pair.js";
import { usesOf } from "./uses.js";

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
  if (part === "prefixes") {
    const prefix = spec.prefixes.get(name);
    return (
      [...(prefix?.tables.values() ?? [])].flat().find(({ link }) => link)?.span ?? prefix?.span
    );
  }
  const hasSpan = part === "views" || part === "registers" || part === "vectorForms";
  return hasSpan ? spec[part].get(name)?.span : undefined;
}

const known = memoise((old: Spec) => memoise((recent: Spec) => new Changes({ old, new: recent })));

export function changesBetween(specs: Pair<Spec>): Changes {
  return known(specs.old)(specs.new);
}

export class Changes {
  readonly shared: readonly Change[];
  /** Whether the modes, the widths or the hooks that run before instructions differ, which bears on everything. */
  readonly hasNewModes: boolean;
  readonly #specs: Pair<Spec>;
  readonly #mixed = new Map<string, Spec>();

  constructor(specs: Pair<Spec>) {
    this.#specs = specs;
    this.shared = PARTS.flatMap((part) =>
      unionOf(both((side) => specs[side][part].keys()))
        .map((name) => ({ part, name }))
        .filter((change) => !this.#isSame(change)),
    );
    const guards = both((side) =>
      [...specs[side].hooks].filter(([hook]) => hook.startsWith("before ")),
    );
    const guarding = guards.old.map(([, name]) => name);
    this.hasNewModes =
      !areAlike(
        [specs.old.modes, specs.old.widths, guards.old],
        [specs.new.modes, specs.new.widths, guards.new],
      ) ||
      this.shared.some(({ name }) => guarding.includes(name)) ||
      this.behind(...guarding.map((name) => specs.old.functions.get(name))).length > 0;
  }

  /** The old spec with some definitions taken from the new. */
  oldWith(changes: readonly Change[]): Spec {
    return this.#mixing("old", changes);
  }

  /** The new spec with some definitions as they were. A function or an input that the old lacks stays. */
  newWithout(changes: readonly Change[]): Spec {
    return this.#mixing(
      "new",
      changes.filter(
        (change) =>
          !["functions", "inputs"].includes(change.part) ||
          entryOf(this.#specs.old, change) !== undefined,
      ),
    );
  }

  #mixing(base: SideName, changes: readonly Change[]): Spec {
    const key = [
      base,
      ...changes.map((change) => this.shared.indexOf(change)).toSorted((one, other) => one - other),
    ].join();
    let spec = this.#mixed.get(key);
    spec ??= changes.reduce((mixed, change) => {
      const [entries, entry] = [
        new Map<string, unknown>(mixed[change.part]),
        entryOf(this.#specs[otherThan(base)], change),
      ];
      if (entry === undefined) entries.delete(change.name);
      else entries.set(change.name, entry);
      return { ...mixed, [change.part]: entries };
    }, this.#specs[base]);
    this.#mixed.set(key, spec);
    return spec;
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
    const { words, calls } = usesOf([this.#specs.old, this.#specs.new], roots);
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
