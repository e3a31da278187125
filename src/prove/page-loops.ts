// A page's loop that runs in place of a spec's. It has another shape, and does not say where it can be interrupted.
import type { Spec } from "../spec/model.js";
import { memoise } from "../text/memoise.js";
import { both, complete, SIDES, type Pair, type SideName } from "../text/pair.js";
import type { Snippet } from "../text/source.js";
import { changesBetween, type Change } from "./changes.js";
import { areAlike, wordsOf } from "./fingerprint.js";
import { usesOf } from "./uses.js";

/** A function of the loop that pages take over on just one side. */
export interface PageLoop {
  readonly change: Change;
  readonly side: SideName;
}

const mayStop = (spec: Spec, code: Snippet): boolean =>
  usesOf([spec], [code]).calls.has("checkpoint");

/** The code from pages that runs whole loops, with no place for an interrupt. */
export const unstoppableIn = memoise((spec: Spec): ReadonlySet<Snippet> => {
  const linked = [...spec.functions.values()].flatMap(({ body: { code, takeovers } }) =>
    takeovers.length > 0 && mayStop(spec, code) ? takeovers.map(({ block }) => block) : [],
  );
  return new Set(
    [...linked, ...spec.vectorForms.values()].filter((block) => !wordsOf(block).has("checkpoint")),
  );
});

/** Callees come before their callers. */
export function pageLoopsIn(specs: Pair<Spec>): PageLoop[] {
  const loops = changesBetween(specs).shared.flatMap((change) => {
    const pair = complete(both((side) => specs[side].functions.get(change.name)));
    if (change.part !== "functions" || !pair) return [];
    const [side, other] = SIDES.filter((each) => pair[each].body.takeovers.length > 0);
    if (!side || other || !areAlike(pair.old.body.code, pair.new.body.code)) return [];
    const { parameters, body } = pair[side];
    const isLoop = body.takeovers.every(({ block }) => unstoppableIn(specs[side]).has(block));
    const isPlain =
      parameters?.length === 0 && !SIDES.some((each) => specs[each].broken.has(change.name));
    const reach = usesOf([specs[side]], [body.code]).calls;
    return isLoop && isPlain ? { change, side, reach } : [];
  });
  const depthOf = ({ reach }: (typeof loops)[number]): number =>
    loops.filter(({ change }) => reach.has(change.name)).length;
  return loops.toSorted((one, other) => depthOf(one) - depthOf(other));
}
