// Induction over a loop: one pass, from a head at which all that the loop changes is unknown.
import type { Frame } from "../../interp/frame.js";
import { LocalPlace, placeNamed } from "../../interp/names.js";
import { isNumeric } from "../../interp/value.js";
import type { Term } from "../../ir/ir.js";
import { constant, ONE, ZERO } from "../../ir/make.js";
import * as t from "../../ir/terms.js";
import type { Register } from "../../spec/model.js";
import {
  after,
  bitsAssigned,
  changedBetween,
  mayBeMarked,
  MEMORY,
  readIn,
  unknownMemory,
  type Snapshot,
} from "../../specialise/symbolic/history.js";
import { SYMBOLIC, type Held } from "../../specialise/symbolic/value.js";
import type { Expression, Loop } from "../../syntax/ast.js";
import { allStatements, expressionsIn, namesIn, rootOf, targetsOf } from "../../syntax/walk.js";
import { memoise } from "../../text/memoise.js";
import type { Pair, SideName } from "../../text/pair.js";
import { OWN } from "../claims.js";
import { EXCLUDED, ownExit } from "../exits.js";
import type { CutPaths, Cutting } from "./cut-paths.js";
import { invariantsApart, invariantsOf, MOST_PASSES, type Arrival } from "./invariants.js";
import type { Run } from "./run.js";
import {
  anyValueOf,
  asPlainNumber,
  ofKind,
  Shapeless,
  STALE,
  widened,
  type Shape,
  type Sight,
} from "./shape.js";
import { Strides } from "./strides.js";

/** A loop with no more passes than this is unrolled, if one pass leaves anything to another. */
const FEW_PASSES = 4n;
/** The passes before which a cut is tried. The first may declare a local, or detach a parameter. */
const LAST_TRY = 2;
const MOST_WIDENINGS = 24;
/** Stands among the locals for the count of passes. */
export const COUNTER = `${OWN}counter`;

/** A register, a file or else memory. */
export interface Part {
  readonly register: Register | undefined;
  readonly mayMark: boolean;
  /** Of a register that each side keeps for itself: the bits that each changes. */
  readonly bits?: Partial<Pair<bigint>>;
}

/** What is unknown at the head of a loop. Two sides that share one go round it in step. */
export interface Head {
  readonly name: string;
  /** The parts of the state that a pass changes, by slot. */
  readonly parts: Map<number, Part>;
  /** Undefined for a local that has no shape. */
  readonly shapes: Map<string, Shape | undefined>;
  /** How often it has been widened. */
  version: number;
}

/** Where a cut loop gets its head. */
export interface Heads {
  /** The head, and for each local that the loop carries, its name there. */
  headFor(loop: Loop, carried: readonly string[]): { head: Head; names: readonly string[] };
  /** Whether another run is compared with this one at each head. */
  readonly isInStep: boolean;
  /** Present if the two share only the count of passes, and the state but for this register. */
  readonly apart?: { readonly side: SideName; readonly register: Register };
}

/** The names under which a head may carry a local: its number and its kind, or else the whole of it. */
export const partNames = (name: string) => [name, `${name} kind`, `${name} whole`] as const;

const namesOfTarget = (target: Expression): string[] =>
  target.kind === "list"
    ? target.items.flatMap(namesOfTarget)
    : namesIn(rootOf(target)).slice(0, 1);

const localsOf = memoise((loop: Loop) => {
  const own =
    loop.kind === "while" ? [] : namesOfTarget(loop.kind === "each" ? loop.target : loop.counter);
  const statements = allStatements([...loop.body, ...(loop.kind === "while" ? loop.step : [])]);
  const declared = statements.flatMap((each) =>
    each.kind === "each"
      ? namesOfTarget(each.target)
      : each.kind === "counted"
        ? each.counter.name
        : [],
  );
  const assigned = statements.flatMap(targetsOf).flatMap(namesOfTarget);
  return {
    counters: new Set([...own, ...declared]),
    assigned: [...new Set(assigned)].filter((name) => !own.includes(name)),
  };
});

function isUsedOutside(name: string, loop: Loop, { scope }: Frame<Term>): boolean {
  const uses = (block: Loop["body"]): number =>
    expressionsIn(block).filter((each) => each.kind === "name" && each.name === name).length;
  return uses(scope) > uses([loop]);
}

/** Runs the rest of a loop by induction, and says whether it could. */
export function cutLoop(run: Run, paths: CutPaths, heads: Heads, cutting: Cutting): boolean {
  const { loop, passes, from } = cutting;
  const { statement, frame } = loop;
  if (from.open > LAST_TRY) return false;
  const undo = run.mark();
  const known = run.explorer.truthOf(passes.test(constant(from.number)).holds);
  undo();
  if (known === false || (known && (statement.kind !== "while" || from.open === 0))) return false;

  const { counters, assigned } = localsOf(statement);
  const present = new Map(frame.locals);
  const isLocal = (name: string): boolean =>
    present.has(name) ||
    (!frame.context.spec.views.has(name) &&
      placeNamed(name, statement.span, frame) instanceof LocalPlace);
  const locals = assigned.filter(isLocal);
  const isFew = passes.most !== undefined && passes.most <= FEW_PASSES;
  if (isFew && locals.some((name) => isUsedOutside(name, statement, frame))) return false;
  const carried = [
    ...(statement.kind === "while" && !heads.apart ? [] : [COUNTER]),
    ...locals.filter((name) => present.has(name)),
  ];
  const dead = [...counters, ...locals].filter((name) => !carried.includes(name));
  const { head, names } = heads.headFor(statement, carried);
  const induction = new Induction(run, paths, cutting, head, heads);
  for (let tries = 0; tries < MOST_WIDENINGS; tries++) {
    const retract = run.mark();
    const outcome = induction.run(
      new Map(carried.map((name, at) => [name, names[at] ?? name])),
      dead,
    );
    if (outcome === "left") return true;
    if (outcome === "ended") run.explorer.end();
    retract();
    if (outcome === "refused") break;
  }
  return false;
}

class Induction {
  readonly #run: Run;
  readonly #paths: CutPaths;
  readonly #cutting: Cutting;
  readonly #head: Head;
  readonly #heads: Heads;
  readonly #sight: Sight;
  readonly #strides = new Strides();

  constructor(run: Run, paths: CutPaths, cutting: Cutting, head: Head, heads: Heads) {
    const { explorer, layer } = run;
    this.#run = run;
    this.#paths = paths;
    this.#cutting = cutting;
    this.#head = head;
    this.#heads = heads;
    this.#sight = {
      rangeOf: (term) => explorer.facts.rangeOf(term),
      mayHold: (condition) => explorer.truthOf(condition) !== false,
      anyIndex: layer.unknowns.input(`${OWN}item`, 32),
    };
  }

  /** `carried` gives each local its name at the head. Unless it is `left` or `ended`, this must be taken back. */
  run(
    carried: ReadonlyMap<string, string>,
    dead: readonly string[],
  ): "left" | "ended" | "widened" | "refused" {
    const [run, head, { loop, passes, from, pass }] = [this.#run, this.#head, this.#cutting];
    const [{ explorer, layer }, { frame }] = [run, loop];
    const { apart } = this.#heads;
    const first = (!apart && passes.first) || ZERO;
    const arrival = (counter: Term): Arrival => {
      const locals = new Map(frame.locals).set(COUNTER, SYMBOLIC.integer(counter));
      const values = new Map(
        [...carried].flatMap(([local, name]) =>
          this.#partsOf(name, locals.get(local) ?? STALE, local === COUNTER),
        ),
      );
      for (const [name, held] of values) if (!this.#strides.has(name)) this.#widen(name, held);
      for (const name of values.keys()) if (!head.shapes.get(name)) values.delete(name);
      return { site: run.site, state: layer.snapshot(), values };
    };
    const entry = arrival(t.add(first, constant(from.number)));
    const [{ version }, older] = [
      head,
      new Set<unknown>([...this.#paths.owners, frame.context.operands]),
    ];
    older.delete(frame.locals);
    if (apart) this.#requireDefined(entry.state);
    if (this.#heads.isInStep) {
      const isLookedAt = layer.unknowns.input(`${head.name} is looked at`, 1);
      explorer.require(t.not(isLookedAt), () => ownExit(`${head.name} in`, entry));
    }
    const start = this.#forget(carried, dead);
    this.#widenState(start.state, entry.state, true);
    const [position, repeats]: [number, Arrival[]] = [explorer.journal.position, []];
    const counted = start.values.get(carried.get(COUNTER) ?? "");
    const counter =
      counted && counted.kind !== "choice" && isNumeric(counted) ? counted.value : undefined;
    let isRefused = carried.has(COUNTER) && !counter;
    const [before, own] = [new Map(frame.locals), new Set([...carried.keys(), ...dead])];
    const isLeft = explorer.complete<boolean>(
      (finish) => {
        const leave = (): never => finish(true);
        const { holds, begin } = passes.test(t.subtract(counter ?? first, first));
        explorer.each(() => (explorer.decide(holds) ? undefined : leave()));
        pass(begin, leave);
        passes.step?.();
        // A pass may reach further than its text shows, as through a parameter.
        const others = [...explorer.journal.changesSince(position).keys()].map(
          ({ owner }) => owner,
        );
        isRefused ||= others.some((owner) => older.has(owner));
        isRefused ||= [...frame.locals].some(
          ([name, held]) => !own.has(name) && held !== before.get(name),
        );
        isRefused ||= [frame.detached, frame.types].some((each) => each && !older.has(each));
        const next = t.add(counter ?? first, ONE);
        if (apart) this.#require(t.isWithin(next, 0, MOST_PASSES), "the loop may be too long");
        const repeat = arrival(next);
        this.#require(this.#strides.holdIn(repeat, next), "an index does not move evenly");
        if (apart) this.#requireDefined(repeat.state);
        this.#widenState(start.state, repeat.state);
        repeats.push(repeat);
        return explorer.end(
          this.#heads.isInStep ? ownExit(`${head.name} again`, repeat) : ownExit(EXCLUDED),
        );
      },
      () => true,
    );
    if (isRefused) return "refused";
    const hasStrides = apart && this.#strides.find({ entry, start, repeats }, COUNTER);
    if (hasStrides || head.version !== version) return "widened";
    run.hasUnknowns = true;
    run.entries.push({
      kind: "loop",
      head: head.name,
      site: start.site,
      invariants: () =>
        apart
          ? invariantsApart({ entry, start, repeats }, COUNTER, apart.register)
          : invariantsOf({ entry, start, repeats }, frame.context.spec),
    });
    return isLeft ? "left" : "ended";
  }

  #require(condition: Term, reason: string): void {
    const { span } = this.#cutting.loop.statement;
    this.#run.explorer.require(condition, () => ({ kind: "unknown", reason, span }));
  }

  /** Loops that keep apart are followed only while no pass leaves an undefined bit to the next. */
  #requireDefined(state: Snapshot): void {
    const reason = "a pass may leave undefined bits";
    if (mayBeMarked(state, MEMORY)) this.#require(ZERO, reason);
    for (const [slot, [register]] of state.registers) {
      const last = BigInt((register.count ?? 1) - 1);
      const any = state.ground.unknowns.input(`${OWN}${register.name}`, { low: 0n, high: last });
      if (mayBeMarked(state, slot))
        this.#require(t.equal(readIn(state, register, any).marks, ZERO), reason);
    }
  }

  /** Puts unknowns in place of all that the loop changes. */
  #forget(carried: ReadonlyMap<string, string>, dead: readonly string[]): Arrival {
    const [{ layer }, head, { frame }] = [this.#run, this.#head, this.#cutting.loop];
    const values = new Map<string, Held>();
    for (const name of dead) frame.locals.set(name, STALE);
    for (const [local, name] of carried) {
      const [number, kind, whole] = partNames(name).map((part) => {
        const shape = head.shapes.get(part);
        const counter = values.get(COUNTER);
        const value =
          (counter?.kind === "integer" && this.#strides.valueAt(part, counter.value)) ||
          (shape && anyValueOf(shape, `${head.name} ${part}`, layer.unknowns));
        if (value) values.set(part, value);
        return value;
      });
      const isWhole = head.shapes.has(partNames(name)[2]);
      if (local !== COUNTER)
        frame.locals.set(
          local,
          (isWhole ? whole : number && kind && ofKind(kind, number)) ?? STALE,
        );
    }
    const { side } = this.#heads.apart ?? {};
    for (const { register, mayMark, bits } of head.parts.values()) {
      const name = `${head.name} ${register?.name ?? "MEM"}`;
      const contents =
        side && bits
          ? { name: `${name} ${side}`, mayMark, isWhole: false, bits: bits[side] ?? 0n }
          : { name, mayMark, isWhole: true, assigner: side };
      if (register)
        layer.change(register, (beneath) => after({ kind: "unknown", beneath, contents }));
      else layer.setStores([unknownMemory(contents)]);
    }
    return { site: this.#run.site, state: layer.snapshot(), values };
  }

  /** A plain number is carried apart from its kind, so that a local can go in step with the other side's counter. */
  #partsOf(name: string, held: Held, isCounter: boolean): [string, Held][] {
    const [number, kind, whole] = partNames(name);
    if (isCounter) return [[number, held]];
    const plain = this.#head.shapes.has(whole) ? undefined : asPlainNumber(held);
    return plain
      ? [
          [number, plain.number],
          [kind, plain.kind],
        ]
      : [[whole, held]];
  }

  #widen(name: string, held: Held): void {
    const { shapes } = this.#head;
    const old = shapes.has(name) ? shapes.get(name) : [];
    if (!old) return;
    try {
      const shape = widened(old, held, this.#sight);
      anyValueOf(shape, "", this.#run.layer.unknowns);
      shapes.set(name, shape);
    } catch (thrown) {
      if (!(thrown instanceof Shapeless)) throw thrown;
      shapes.set(name, undefined);
    }
    if (shapes.get(name) !== old) this.#head.version++;
  }

  /** Of the state at the entry, it matters only whether the unknown parts hold undefined bits. */
  #widenState(start: Snapshot, end: Snapshot, isEntry = false): void {
    const head = this.#head;
    const { apart } = this.#heads;
    for (const slot of changedBetween(start, end)) {
      const [register, history] = end.registers.get(slot) ?? [];
      const [known, mayMark] = [head.parts.get(slot), !apart && mayBeMarked(end, slot)];
      let bits = known?.bits;
      if (apart && register === apart.register && !isEntry) {
        const old = bits?.[apart.side] ?? 0n;
        const all = old | bitsAssigned(history, start.registers.get(slot)?.[1]);
        if (all !== old || !bits) bits = { ...bits, [apart.side]: all };
      }
      if (known ? (known.mayMark || !mayMark) && known.bits === bits : isEntry) continue;
      head.parts.set(slot, { register, mayMark: mayMark || !!known?.mayMark, bits });
      head.version++;
    }
  }
}
