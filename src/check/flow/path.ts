import { groupBy } from "../../text/group-by.js";
import {
  freshName,
  hull,
  isFar,
  keyOf,
  least,
  most,
  originsOf,
  overlap,
  type Atom,
  type Linear,
  type Origin,
  type Range,
} from "./linear.js";
import {
  commonType,
  computed,
  rangeOfType,
  sameType,
  UNKNOWN,
  type Shape,
  type Type,
} from "./shape.js";

/** What the conditions on a path have shown about an atom. */
export interface Fact extends Range {
  readonly atom: Atom;
  readonly excluded: readonly bigint[];
}

/** Beyond this many, paths are merged, and what told them apart is forgotten. */
const MOST_PATHS = 8;

/** What is known at one point, on one way of reaching it. */
export class Path {
  locals = new Map<string, Shape>();
  facts = new Map<string, Fact>();
  /** A new name for each register or operand that has been written. */
  versions = new Map<string, string>();
  /** The locals that were declared with a C type. */
  declared: ReadonlyMap<string, Type> = new Map();
  /** Inputs that a condition limits in some way that `facts` cannot say, with the atoms exempt. */
  guards: readonly { readonly origin: Origin; readonly except?: string }[] = [];
  /** The author probably knows that it cannot happen, as when no test in a run of them holds. */
  isUnlikely = false;
  /** It has trapped. */
  hasEnded = false;

  fork(): Path {
    const copy = new Path();
    copy.locals = new Map(this.locals);
    copy.facts = new Map(this.facts);
    copy.versions = new Map(this.versions);
    copy.declared = this.declared;
    copy.guards = this.guards;
    copy.isUnlikely = this.isUnlikely;
    return copy;
  }

  factOf(atom: Atom): Fact {
    return this.facts.get(atom.key) ?? { atom, low: atom.low, high: atom.high, excluded: [] };
  }

  range({ constant, terms }: Linear): Range {
    let [low, high] = [constant, constant];
    for (const { atom, factor } of terms) {
      const known = this.facts.get(atom.key) ?? atom;
      low += factor * (factor > 0n ? known.low : known.high);
      high += factor * (factor > 0n ? known.high : known.low);
    }
    return { low, high };
  }

  valueOf(form: Linear): bigint | undefined {
    if (form.terms.length === 0) return form.constant;
    const { low, high } = this.range(form);
    return low === high && !isFar(low) ? low : undefined;
  }

  /** Whether both ends of a number's range really occur on this path. */
  isTight({ terms }: Linear): boolean {
    const open = terms
      .map(({ atom }) => this.factOf(atom))
      .filter(({ low, high }) => low !== high)
      .map(({ atom }) => atom);
    const touches = (atom: Atom, origin: Origin): boolean =>
      atom.origins.some((own) => overlap(own, origin));
    return open.every(
      (atom) =>
        atom.isFree &&
        !this.guards.some(({ origin, except }) => except !== atom.key && touches(atom, origin)) &&
        !open.some((other) => other !== atom && other.origins.some((own) => touches(atom, own))),
    );
  }

  guard(form: Linear, except?: string): void {
    const isNew = (origin: Origin): boolean =>
      !this.guards.some((old) => old.origin === origin && old.except === except);
    const added = originsOf([form]).filter(isNew);
    if (added.length > 0)
      this.guards = [...this.guards, ...added.map((origin) => ({ origin, except }))];
  }

  overwrite(name: string): void {
    this.versions.set(name, freshName());
  }
}

/** One shape for a value that is any of these, each on its own path. */
export function joinShapes(cases: readonly (readonly [Shape, Path])[]): Shape {
  const shapes = cases.map(([shape]) => shape);
  const [first] = shapes;
  const key = first && keyOf(first.form);
  const isSame = (shape: Shape): boolean =>
    shape === first || (!!first && sameType(shape, first) && keyOf(shape.form) === key);
  if (first && shapes.every(isSame)) return first;
  const type = commonType(shapes);
  const ranges = cases.map(([{ form }, path]) => path.range(form));
  const joined = computed(type, freshName(), shapes, first ? hull(ranges) : rangeOfType(type));
  const items = first?.items;
  if (!items || shapes.some((shape) => shape.items?.length !== items.length)) return joined;
  const itemAt = (item: Shape, at: number): Shape =>
    joinShapes(cases.map(([shape, path]) => [shape.items?.[at] ?? item, path]));
  return { ...joined, items: items.map(itemAt) };
}

/** One path that stands for several. A local that only some of them set counts as set. */
export function merge(paths: readonly Path[]): Path {
  const [first = new Path(), ...others] = paths;
  if (others.length === 0) return first;
  const merged = new Path();
  merged.isUnlikely = paths.some(({ isUnlikely }) => isUnlikely);
  const typeOf = (name: string): Type =>
    commonType(paths.map(({ declared }) => declared.get(name) ?? UNKNOWN));
  merged.declared = new Map(
    paths.flatMap(({ declared }) => [...declared.keys()].map((name) => [name, typeOf(name)])),
  );
  merged.guards = [...new Set(paths.flatMap(({ guards }) => guards))];
  for (const name of new Set(paths.flatMap(({ locals }) => [...locals.keys()]))) {
    const cases = paths.flatMap((path) => {
      const shape = path.locals.get(name);
      return shape ? [[shape, path] as const] : [];
    });
    merged.locals.set(name, joinShapes(cases));
  }
  for (const name of new Set(paths.flatMap(({ versions }) => [...versions.keys()]))) {
    const version = first.versions.get(name);
    const isShared = others.every(({ versions }) => versions.get(name) === version);
    merged.versions.set(name, isShared && version ? version : freshName());
  }
  for (const [key, fact] of new Map(paths.flatMap(({ facts }) => [...facts]))) {
    if (paths.every(({ facts }) => facts.get(key) === fact)) merged.facts.set(key, fact);
    else {
      const facts = paths.map((path) => path.factOf(fact.atom));
      const { low, high } = hull(facts);
      const isOut = (value: bigint): boolean =>
        facts.every(
          (each) => value < each.low || value > each.high || each.excluded.includes(value),
        );
      const excluded = [...new Set(facts.flatMap((each) => each.excluded))].filter(isOut);
      const { atom } = fact;
      if (low > atom.low || high < atom.high || excluded.length > 0)
        merged.facts.set(key, {
          atom,
          low: most(low, atom.low),
          high: least(high, atom.high),
          excluded,
        });
      // The tests that ruled a value out on some of the paths are lost with it.
      if (
        !atom.isFree &&
        facts.some((each) => each.low !== low || each.excluded.length > excluded.length) &&
        atom.high - atom.low > 1n
      )
        merged.isUnlikely = true;
      if (atom.isFree) merged.guard({ constant: 0n, terms: [{ atom, factor: 1n }] });
    }
  }
  return merged;
}

/** Keeps the number of paths small. Those whose locals have the same types are merged first. */
export function limit(paths: readonly Path[]): readonly Path[] {
  if (paths.length <= MOST_PATHS) return paths;
  const groups = groupBy(paths, ({ locals, isUnlikely }) => {
    const types = [...locals].map(([name, { kind, width }]) => `${name} ${kind} ${width}`);
    return `${isUnlikely} ${types.sort().join()}`;
  });
  return groups.length > MOST_PATHS ? [merge(paths)] : groups.map(([, alike]) => merge(alike));
}
