// Compares the behaviour of two revisions.
import type { Change } from "../prove/changes.js";
import { fail } from "../text/diagnostic.js";
import { placeOf } from "../text/source.js";
import { suggest } from "../text/suggest.js";
import { compareAliases } from "./aliases.js";
import { compareBlocks } from "./blocks.js";
import { Comparison, type DiffOptions } from "./comparison.js";
import { definitionsIn, pieceIn } from "./focus.js";
import { compareInstructions, namesOf } from "./instructions.js";
import { compareLoops } from "./loop/loops.js";
import { compareRevisions } from "./loop/revisions.js";
import { comparePages } from "./page/pages.js";
import { both, complete, SIDES, type Pair } from "../text/pair.js";
import { compareRestated } from "./page/restated.js";
import { leftOutResults } from "./page/uncompared.js";
import type { Result } from "./result.js";
import { compareShared } from "./shared.js";
import type { Side } from "./side.js";
import { invalidity } from "./static-errors.js";
import { requireKnownNames } from "./subject/assumed.js";

/** A result for every definition that a side holds or a change reaches, and for all else that changed. */
export async function diff(sides: Pair<Side>, options: DiffOptions = {}): Promise<Result[]> {
  if (options.assumption) requireKnownNames(options.assumption, sides);
  if (SIDES.some((side) => sides[side].focus)) return diffFocused(sides, options);
  const comparison = new Comparison(sides, options);
  const instructions = await compareInstructions(comparison);
  const loops = comparison.isAcrossRevisions
    ? compareRevisions(comparison)
    : await compareLoops(comparison, instructions);
  const results = [
    ...instructions,
    ...loops.results,
    ...(await compareShared(comparison, instructions, loops)),
    ...compareAliases(comparison).map((result) => comparison.tell(result)),
    ...(await comparePages(comparison)),
    ...(await compareRestated(comparison, (pair, name) =>
      diff(pair, { ...options, only: [name], onResult: undefined, onProgress: undefined }),
    )),
    ...leftOutResults(comparison),
  ];
  for (const name of options.only ?? []) requireKnown(comparison, name, results);
  // An instruction stands by itself if no cause that is shown has its verdict.
  const isShown = ({ verdict }: Result, behind: readonly Change[]): boolean =>
    behind.some((change) =>
      results.some(
        (result) =>
          result.name === comparison.labelOf(change) &&
          !result.isUntouched &&
          (result.verdict === verdict ||
            result.verdict === "different" ||
            verdict === "equivalent"),
      ),
    );
  const orphans = [...instructions, ...loops.results].filter(
    (result) => result.isEcho && !isShown(result, result.behind),
  );
  return [...results, ...unreadable(comparison, results)].map((result) => {
    const told = comparison.tell(result);
    if (!orphans.some((orphan) => orphan === result)) return told;
    const shown = { ...told, isEcho: false };
    options.onResult?.(shown);
    return shown;
  });
}

async function diffFocused(sides: Pair<Side>, options: DiffOptions): Promise<Result[]> {
  const pieces = both((side) => sides[side].focus && pieceIn(sides[side].spec, sides[side].focus));
  const defined = both((side) => pieces[side] && definitionsIn(sides[side].spec, pieces[side]));
  const whole = both((side) => ({ ...sides[side], focus: undefined }));
  const pair = complete(pieces);
  if (!pair) {
    const { instructions = [], others = [] } = defined.old ?? defined.new ?? {};
    const only = [...instructions, ...others];
    if (only.length > 0) return diff(whole, { ...options, only });
    fail(
      "usage",
      "this block defines nothing, so it can be compared only with another block",
      (pieces.old ?? pieces.new)?.code.span,
      "give the other side as PAGE:LINE too",
    );
  }
  const [name] = defined.new?.instructions ?? [];
  if (name !== undefined && defined.old?.instructions.includes(name)) {
    const results = await diff(whole, { ...options, only: [name] });
    return results.filter((result) => result.name === name || result.name.endsWith(`.${name}`));
  }
  const spans = both((side) => pair[side].code.span);
  const label =
    pair.new.routine?.name ??
    (pair.new.line === undefined ? spans.new.source.name : placeOf(spans.new));
  const comparison = new Comparison(whole, options);
  const judgement = await compareBlocks(comparison, label, pair);
  return [
    comparison.tell({
      name: label,
      kind: pair.new.routine ? "function" : "block",
      spans,
      ...judgement,
    }),
  ];
}

/** A name with no result is fine if it is simply unchanged. */
function requireKnown({ specs }: Comparison, wanted: string, results: readonly Result[]): void {
  const known = SIDES.flatMap((side) => {
    const { instructions, functions, aliases, prefixes } = specs[side];
    const mnemonics = [...instructions.values()].flatMap((each) => namesOf(both(() => each)));
    const prefixed = [...prefixes.keys()].flatMap((prefix) =>
      mnemonics.map((text) => prefix + text),
    );
    return [...mnemonics, ...prefixed, ...functions.keys(), ...aliases.keys()];
  });
  const all = [...known, ...results.flatMap(({ name }) => [name, name.replace(/^\w+ /, "")])];
  if (all.some((name) => name.toLowerCase() === wanted.toLowerCase())) return;
  fail("usage", `neither side has ${wanted}`, undefined, suggest(wanted, known));
}

/** Faults in reading a side that no result holds, such as a file of YAML that is not a spec. */
function unreadable({ sides, isNarrowed }: Comparison, results: readonly Result[]): Result[] {
  const told = new Set(results.flatMap(({ diagnostics = [] }) => diagnostics));
  const errors = both((side) =>
    sides[side].messages.filter((each) => each.severity === "error" && !told.has(each)),
  );
  const invalid = isNarrowed ? undefined : invalidity(errors);
  const name = invalid?.diagnostics?.[0]?.span?.source.name ?? "specs";
  return invalid ? [{ name, kind: "file", spans: both(() => undefined), ...invalid }] : [];
}
