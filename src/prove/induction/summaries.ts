// Finding a summary that fits a call, and replaying it in the caller.
import type { Range } from "../../bits/integers.js";
import { isNumeric } from "../../interp/value.js";
import type { Term } from "../../ir/ir.js";
import { ONE } from "../../ir/make.js";
import { not } from "../../ir/terms.js";
import type { Register } from "../../spec/model.js";
import type { Exit } from "../../specialise/symbolic/explorer.js";
import type { Modes } from "../../specialise/symbolic/facts.js";
import type { History, Snapshot } from "../../specialise/symbolic/history.js";
import type { Held } from "../../specialise/symbolic/value.js";
import type { Blur } from "./blur.js";
import type { Keys } from "./keys.js";
import type { Run, Summary } from "./run.js";
import { contains, Shapeless } from "./shape.js";

/**
 * How closely the calls inside a function are followed.
 * - `rough`: they are blurred.
 * - `steered`: they are blurred unless they write the register that holds the vector's length.
 * - `exact`: none is.
 */
export type Detail = "rough" | "steered" | "exact";

/** A call, with all that its caller knows and passes on. */
export interface Call {
  readonly name: string;
  readonly detail: Detail;
  readonly args: readonly Held[];
  readonly start: Snapshot;
  readonly modes: Modes;
  readonly ranges: ReadonlyMap<Term, Range>;
}

export function callFrom(
  { explorer: { facts }, layer }: Run,
  { name, args, detail }: Pick<Call, "name" | "args" | "detail">,
  modes: Modes,
): Call {
  const numbers = args.flatMap((held) =>
    held.kind !== "choice" && isNumeric(held) && held.value.kind !== "constant" ? held.value : [],
  );
  const ranges = new Map(numbers.map((term) => [term, facts.rangeOf(term)]));
  return { name, args, detail, start: layer.snapshot(), modes: facts.modes ?? modes, ranges };
}

export class Summaries {
  readonly #keys: Keys;
  readonly #known = new Map<string, Map<string, { call: Call; summary: Summary }[]>>();

  constructor(keys: Keys) {
    this.#keys = keys;
  }

  find(call: Call): Summary | undefined {
    return this.#known
      .get(call.name)
      ?.get(`${call.detail} ${this.#keyOf(call.args)}`)
      ?.find((each) => this.#covers({ ...each.summary, start: each.call.start }, call))?.summary;
  }

  fits(summary: Summary, call: Call): boolean {
    return this.#keyOf(summary.args) === this.#keyOf(call.args) && this.#covers(summary, call);
  }

  add(call: Call, summary: Summary): Summary {
    const byArguments =
      this.#known.get(call.name) ?? new Map<string, { call: Call; summary: Summary }[]>();
    const key = `${call.detail} ${this.#keyOf(call.args)}`;
    this.#known.set(
      call.name,
      byArguments.set(key, [...(byArguments.get(key) ?? []), { call, summary }]),
    );
    return summary;
  }

  forget(isOutdated: (name: string) => boolean): void {
    for (const name of this.#known.keys()) if (isOutdated(name)) this.#known.delete(name);
  }

  #keyOf(args: readonly Held[]): string {
    return args.map((held) => this.#keys.ofHeld(held)).join();
  }

  #covers({ touched, start, settings, ranges }: Summary, call: Call): boolean {
    return (
      [...touched].every(
        (slot) => this.#keys.ofPart(start, slot) === this.#keys.ofPart(call.start, slot),
      ) &&
      [...ranges].every(([term, range]) => contains(range, call.ranges.get(term) ?? term)) &&
      call.modes.diagrams.includes(settings, call.modes.settings)
    );
  }
}

/** What a summary says, as it might go for any call that was blurred to its start. Undefined if its result cannot be blurred. */
export function blurred(summary: Summary, blur: Blur): Summary | undefined {
  const { start, end, result, exits } = summary;
  const changed = changedIn(end, start).map(([, [register]]) => register);
  try {
    return {
      ...summary,
      result: result && blur.held(result),
      end: blur.state(end, changed, end.stores !== start.stores),
      exits: exits.map((exit) => ({ ...exit, when: blur.condition(exit.when), kept: undefined })),
    };
  } catch (thrown) {
    if (thrown instanceof Shapeless) return undefined;
    throw thrown;
  }
}

function changedIn(
  { registers }: Snapshot,
  start: Snapshot,
): [number, readonly [Register, History]][] {
  return [...registers].filter(([slot, [, history]]) => history !== start.registers.get(slot)?.[1]);
}

/** Does in a run what a summary says, and gives the result. */
export function replay(run: Run, summary: Summary): Held {
  const { explorer, layer } = run;
  const { start, end, result } = summary;
  const now = layer.snapshot();
  const here = (state: Snapshot): Snapshot => ({
    ground: now.ground,
    registers: new Map([...now.registers, ...changedIn(state, start)]),
    stores: state.stores === start.stores ? now.stores : state.stores,
  });
  const moved = (exit: Exit): Exit =>
    exit.kind === "trap" && exit.kept ? { ...exit, kept: { state: here(exit.kept.state) } } : exit;
  for (const slot of summary.touched) layer.touched.add(slot);
  recordCalls(run, summary);
  for (const exit of summary.exits) explorer.require(not(exit.when), () => moved(exit));
  if (!result) return explorer.end();
  for (const [, [register, history]] of changedIn(end, start))
    layer.change(register, () => history);
  if (end.stores !== start.stores) layer.setStores(end.stores);
  return result;
}

export function recordCalls(run: Run, { runs }: Summary, when = ONE): void {
  const { conditions, exits } = run.site;
  for (const callee of runs) {
    run.hasUnknowns ||= callee.hasUnknowns;
    if (callee.entries.length > 0)
      run.entries.push({
        kind: "call",
        site: { conditions: [...conditions, when], exits },
        run: callee,
      });
  }
}
