import { blockErrors } from "../check/static-errors.js";
import type { Spec } from "../spec/model.js";
import { parsePseudocode } from "../syntax/parse.js";
import { syntaxErrorsIn } from "../syntax/walk.js";
import type { Comparison } from "./comparison.js";
import { areAlike } from "./fingerprint.js";
import { climb, type Finding } from "./ladder.js";
import { both, type Pair } from "../text/pair.js";
import { listed, noting } from "./result.js";
import { invalidity } from "./static-errors.js";
import { BlockSubject, type Piece } from "./subject/block.js";

/** Compares code by itself, with its free names as inputs. `guessed` are those of no known width. */
export async function compareAlone(
  { specs, settings }: Pick<Comparison, "settings"> & { specs: Pair<Spec> },
  name: string,
  pieces: Pair<Piece>,
): Promise<Finding & { guessed: readonly string[] }> {
  const subject = new BlockSubject(name, specs, pieces, settings.values.old);
  const guessed = [...subject.inputs].flatMap(([input, { isGuessed }]) => (isGuessed ? input : []));
  const { lone } = subject.results;
  let finding = await climb(subject, settings);
  if (finding.verdict === "equivalent" && lone.length > 0) {
    const note = `all else is proved the same, but only one side computes ${listed(lone)}`;
    finding = noting({ ...finding, verdict: "unproven" }, note);
  }
  const notes = guessed.length > 0 ? [`taken as 64 bits wide: ${listed(guessed)}`] : [];
  return { ...noting(finding, ...notes), guessed };
}

/** Two blocks that define no instruction. */
export async function compareBlocks(
  comparison: Comparison,
  name: string,
  pieces: Pair<Piece>,
): Promise<Finding> {
  const { specs, changes } = comparison;
  const code = both((side) => pieces[side].code);
  const isSameCall = pieces.old.routine?.name === pieces.new.routine?.name;
  if (isSameCall && areAlike(code.old, code.new) && changes.behind(code.new).length === 0)
    return { verdict: "equivalent", method: "identical" };
  const invalid = invalidity(both((side) => blockErrors(specs[side], code[side])));
  if (invalid) return invalid;
  const [unreadable] = [code.new, code.old].flatMap((each) =>
    syntaxErrorsIn(parsePseudocode(each).statements),
  );
  if (unreadable)
    return {
      verdict: "not-compared",
      diagnostics: [unreadable],
      notes: ["neither side can be run"],
    };
  const finding = await compareAlone(comparison, name, pieces);
  // A function that the block only defines is not run with it.
  const idle = both((side) =>
    parsePseudocode(code[side]).statements.filter(
      (each) => each.kind === "function" && each.name.name !== pieces[side].routine?.name,
    ),
  );
  if (finding.verdict !== "equivalent" || areAlike(idle.old, idle.new)) return finding;
  const note = "what the block runs is proved the same, but it also defines functions that differ";
  return noting({ ...finding, verdict: "unproven" }, note);
}
