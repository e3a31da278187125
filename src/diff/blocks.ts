import { blockErrors } from "../check/static-errors.js";
import { parsePseudocode } from "../syntax/parse.js";
import { syntaxErrorsIn } from "../syntax/walk.js";
import type { Comparison } from "./comparison.js";
import { areAlike } from "../prove/fingerprint.js";
import { evidenceIn } from "./evidence.js";
import { climb, differing, type Finding } from "./ladder.js";
import { both, type Pair } from "../text/pair.js";
import { listed, noting } from "./result.js";
import { Search } from "./search.js";
import { invalidity } from "./static-errors.js";
import { OUTCOME } from "./subject/aspects.js";
import { OTHER_GUESSES } from "./subject/block-inputs.js";
import { BlockSubject, type Piece } from "./subject/block.js";

/** Samples for each other guess at what an undeclared name is. */
const GUESSES = 60;

/** Compares code by itself, with its free names as inputs. `guessed` are those of no known width. */
export async function compareAlone(
  { specs, settings, assumption }: Comparison,
  name: string,
  pieces: Pair<Piece>,
): Promise<Finding & { guessed: readonly string[]; isProvedOnGuess?: boolean }> {
  const subject = new BlockSubject(name, specs, pieces, settings.values.old, { assumption });
  const guessed = [...subject.inputs].flatMap(([input, { isGuessed }]) => (isGuessed ? input : []));
  const { lone } = subject.results;
  let finding = await climb(subject, settings);
  if (finding.verdict === "equivalent" && lone.length > 0) {
    const note = `all else is proved the same, but only one side computes ${listed(lone)}`;
    finding = noting({ ...finding, verdict: "unproven" }, note);
  }
  const isProved = finding.verdict === "equivalent";
  const trials = [
    ...guessed.map((input) => [input]),
    ...(guessed.length > 1 ? [guessed] : []),
  ].flatMap((some) => OTHER_GUESSES.map((kind) => new Map(some.map((input) => [input, kind]))));
  for (const guesses of isProved || finding.verdict === "not-compared" ? trials : []) {
    const other = new BlockSubject(name, specs, pieces, settings.values.old, {
      assumption,
      guesses,
    });
    const search = new Search(other, settings.seed);
    search.sample(GUESSES);
    const evidence = evidenceIn(other, search).filter(({ aspects }) => !aspects.has(OUTCOME));
    if (evidence.length > 0)
      return { ...differing(evidence), notes: [`nothing declares ${listed(guessed)}`], guessed };
  }
  if (isProved && guessed.length > 0) {
    const note = `it is proved the same if ${listed(guessed)} ${guessed.length > 1 ? "are" : "is"} 64 bits wide, which nothing declares: see inputs in the spec format`;
    return { ...noting({ ...finding, verdict: "unproven" }, note), guessed, isProvedOnGuess: true };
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
