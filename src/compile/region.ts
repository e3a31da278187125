// A region is some blocks of a program that have run, joined into one function.
import { Machine } from "../machine/machine.js";
import { after } from "../machine/memory.js";
import type { Decoded } from "../spec/codec.js";
import type { Spec } from "../spec/model.js";
import { CIA } from "../spec/registers.js";
import { Valuation } from "../ir/evaluate.js";
import { termsUnder, type Term } from "../ir/ir.js";
import type { Plan } from "./plans.js";
import { NEXT, wordAt, wordOf } from "./registers.js";
import type { Runtime, Unit } from "./runtime.js";

/** About how many operations a region holds. V8 does not optimise a very large function. */
const MOST_OPERATIONS = 2500;
const CALL_COST = 12;
/** A region returns at a label after about this many instructions, so that V8 can swap in better code. */
const BURST = 50_000;

/** One instruction: code of its own, or a unit that picks the code for the state. */
export interface Piece {
  readonly decoded: Decoded;
  readonly size: number;
  readonly code: Plan | Unit;
}

/** Runs from a label for at most `fuel` instructions, sets CIA, and gives the fuel that is left. */
export type Entrance = (label: number, fuel: number) => number;

export interface Region {
  readonly run: Entrance;
  readonly labels: ReadonlyMap<bigint, number>;
  readonly pieces: ReadonlyMap<bigint, Piece>;
  /** Addresses that it leads to, and had room for, but that were not wanted when it was made. */
  readonly omitted: readonly bigint[];
}

export interface Survey {
  readonly spec: Spec;
  isWanted(address: bigint): boolean;
  /** Undefined for an instruction that must be interpreted. */
  pieceAt(address: bigint): Piece | undefined;
}

export function buildRegion(entry: bigint, survey: Survey, runtime: Runtime): Region | undefined {
  const pieces = new Map<bigint, Piece>();
  const targets = new Map<bigint, bigint[]>();
  const [waiting, starts, omitted] = [new Set([entry]), new Set([entry]), new Set<bigint>()];
  let operations = 0;
  for (const address of waiting) {
    const piece = operations < MOST_OPERATIONS ? survey.pieceAt(address) : undefined;
    if (!piece) continue;
    const { code } = piece;
    operations += typeof code !== "function" && code.isInline ? code.size + 4 : CALL_COST;
    pieces.set(address, piece);
    const next = typeof code === "function" ? undefined : code.next;
    const known = next ? targetsOf(next, address, survey.spec) : [after(address, piece.size)];
    targets.set(address, known);
    for (const target of known) {
      (survey.isWanted(target) ? waiting : omitted).add(target);
      if (next || typeof code === "function" || target < address) starts.add(target);
    }
  }
  if (pieces.size === 0) return undefined;
  const sorted = [...pieces].toSorted(([one], [other]) => (one < other ? -1 : 1));
  // A jump into the middle of a prefixed instruction parts it from the one that follows.
  for (const [at, [address, { size }]] of sorted.entries())
    if (sorted[at + 1]?.[0] !== after(address, size)) starts.add(after(address, size));
  const labels = new Map(
    sorted.filter(([address]) => starts.has(address)).map(([address], label) => [address, label]),
  );

  const callees: Unit[] = [];
  const call = (unit: Unit, inputs: readonly bigint[]): string => {
    const at = callees.includes(unit) ? callees.indexOf(unit) : callees.push(unit) - 1;
    return `if(f${at}(${["low", "high", ...inputs].join()})===0)break run;`;
  };
  const goTo = (target: bigint): string =>
    labels.has(target)
      ? `if(fuel>pause){label=${labels.get(target)};continue run}${setAddress(target)}break run;`
      : `${setAddress(target)}break run;`;
  const textOf = ([address, { decoded, size, code }]: [bigint, Piece], at: number): string => {
    let text = labels.has(address) ? `case ${labels.get(address)}:` : "";
    text += `${setAddress(address)}if(fuel===0)break run;`;
    if (typeof code === "function") text += call(code, []);
    else if (code.isInline) text += code.shared + code.stages.join("");
    else {
      const inputs = code.inputs.map((name) => decoded.fields.get(name) ?? 0n);
      text += call(runtime.unit(code, inputs.length), inputs);
    }
    text += "fuel=fuel-1|0;";
    const following = after(address, size);
    if (typeof code !== "function" && !code.next)
      return sorted[at + 1]?.[0] === following ? text : text + goTo(following);
    text += `nextLow=R[${NEXT}];nextHigh=R[${NEXT + 1}];`;
    const known = targets.get(address)?.filter((target) => labels.has(target)) ?? [];
    for (const target of known.filter((each) => each !== sorted[at + 1]?.[0]))
      text += `if(${isNext(target)}){${goTo(target)}}`;
    const leave = "low=nextLow;high=nextHigh;break run;";
    const adjacent = known.find((each) => each === sorted[at + 1]?.[0]);
    return text + (adjacent === undefined ? leave : `if(!(${isNext(adjacent)})){${leave}}`);
  };
  const place = wordAt(CIA.slot, "value", 0);
  const text = `function region(label,fuel){let low=0,high=0,nextLow=0,nextHigh=0;label|=0;fuel|=0;const pause=fuel-${BURST}|0;
run:for(;;)switch(label){\n${sorted.map(textOf).join("\n")}\n}
R[${place}]=low;R[${place + 1}]=high;return fuel}`;
  return {
    run: runtime.link(text, callees) as Entrance,
    labels,
    pieces,
    omitted: operations < MOST_OPERATIONS ? [...omitted].filter((each) => !pieces.has(each)) : [],
  };
}

const setAddress = (address: bigint): string =>
  `low=${wordOf(address, 0)};high=${wordOf(address, 1)};`;
const isNext = (address: bigint): string =>
  `nextLow===${wordOf(address, 0)}&&nextHigh===${wordOf(address, 1)}`;

/** Those of an instruction's next addresses that follow from its own address alone. */
function targetsOf(next: Term, address: bigint, spec: Spec): bigint[] {
  const arms = new Set([next]);
  for (const arm of arms) if (arm.kind === "select") arms.add(arm.operands[1]).add(arm.operands[2]);
  const isKnown = (term: Term): boolean =>
    term.kind === "register"
      ? term.operands[0].high === BigInt(CIA.slot)
      : term.kind !== "load" && term.kind !== "input";
  const valuation = new Valuation(new Machine(spec, [{ value: address, marks: 0n }]));
  const known = [...arms].filter(
    (arm) => arm.kind !== "select" && termsUnder([arm]).every(isKnown),
  );
  return [...new Set(known.map((arm) => valuation.of(arm)))];
}
