// The results for changed functions, and for the other definitions that instructions share.
import { functionErrors } from "../check/static-errors.js";
import { snippetsOf } from "../spec/bodies.js";
import { routineOf } from "../spec/functions.js";
import type { SpecFunction } from "../spec/model.js";
import { attempt } from "../text/diagnostic.js";
import { placeOf, positionOf } from "../text/source.js";
import { isEnough, subjectWithOnly } from "./blame.js";
import { compareAlone } from "./blocks.js";
import { entryOf, type Change } from "../prove/changes.js";
import { absence, type Comparison } from "./comparison.js";
import { areVerbatim } from "../prove/fingerprint.js";
import type { InstructionResult } from "./instructions.js";
import { dearest, differing, type Finding } from "./ladder.js";
import type { LoopResults } from "./loop/loops.js";
import { both, complete, SIDES, unionOf } from "../text/pair.js";
import { listed, noting, type Result } from "./result.js";
import { invalidFor, invalidity } from "./static-errors.js";
import type { Piece } from "./subject/block.js";

const MOST_NAMED = 16;

export async function compareShared(
  comparison: Comparison,
  instructions: readonly InstructionResult[],
  loops: LoopResults,
): Promise<Result[]> {
  const { specs, changes } = comparison;
  const results: Result[] = [];
  const usersOf = (change: Change): Users => ({
    scalar: instructions.filter(({ behind }) => behind.includes(change)),
    prefixed: loops.results.filter(({ behind }) => behind.includes(change)),
    underPrefix: loops.findings.get(change),
  });
  for (const name of unionOf(both((side) => specs[side].functions.keys()))) {
    const known = changes.shared.find((each) => each.part === "functions" && each.name === name);
    const change = known ?? { part: "functions", name };
    const finding =
      comparison.isWanted(name) &&
      (await judgeFunction(comparison, change, known !== undefined, usersOf(change)));
    if (finding) results.push(comparison.tellOf(change, finding));
  }
  for (const change of changes.shared) {
    const name = comparison.labelOf(change);
    const lacking = SIDES.find((side) => entryOf(specs[side], change) === undefined);
    const isReported = change.part === "functions" || change.part === "vectorForms";
    if (isReported || comparison.isOnlyBundled(lacking)) continue;
    if (!comparison.isWanted(name, change.name)) continue;
    const finding =
      lacking && change.part !== "traits"
        ? absence(lacking)
        : throughUsers(comparison, change, usersOf(change));
    // A page's table of modes declares an input for each of its fields.
    const isEcho =
      lacking && change.part === "inputs" && changes.shared.some(({ part }) => part === "prefixes");
    results.push(comparison.tellOf(change, isEcho ? { ...finding, isEcho } : finding));
  }
  return results;
}

interface Users {
  readonly scalar: readonly InstructionResult[];
  readonly prefixed: readonly InstructionResult[];
  /** Undefined unless a prefix's code may use it. */
  readonly underPrefix: Finding | undefined;
}

/** What the instructions that use a definition say about it. */
function throughUsers(comparison: Comparison, change: Change, users: Users): Finding {
  const { scalar, prefixed, underPrefix } = users;
  if (underPrefix?.verdict === "different") return underPrefix;
  const all = [...scalar, ...prefixed];
  const names = (some: readonly Result[]): string =>
    listed(
      some.map(({ name }) => name),
      MOST_NAMED,
    );
  const [changed, unsettled] = [
    all.filter(({ verdict }) => verdict === "different"),
    all.filter(({ verdict }) => verdict !== "equivalent" && verdict !== "different"),
  ];
  const notes = [
    ...(all.length > 0 ? [`affects ${names(changed.length > 0 ? changed : all)}`] : []),
    ...(unsettled.length > 0 && unsettled.length < all.length
      ? [`not settled for ${names(unsettled)}`]
      : []),
    ...(underPrefix?.notes ?? []),
  ];
  for (const { name, evidence = [] } of scalar) {
    const alone = evidence.length > 0 && subjectWithOnly(comparison, change, name);
    const own = evidence.find(({ point }) => alone && isEnough(alone, point, true));
    if (own) return { ...differing([own]), notes };
  }
  const shown = prefixed.find(
    ({ verdict, behind }) => verdict === "different" && behind.length === 1,
  );
  if (shown?.evidence) return { ...differing(shown.evidence), notes };
  if (all.length === 0 && !underPrefix)
    return { verdict: "not-compared", notes: ["no instruction uses it"] };
  const findings = [...all, ...(underPrefix ? [underPrefix] : [])];
  if (findings.some(({ verdict }) => verdict !== "equivalent"))
    return { verdict: "unproven", method: "sampled", notes };
  return { verdict: "equivalent", method: dearest(findings.map(({ method }) => method)), notes };
}

/** Undefined if there is nothing to say. */
async function judgeFunction(
  comparison: Comparison,
  change: Change,
  isChanged: boolean,
  users: Users,
): Promise<(Finding & Pick<Result, "isUntouched">) | undefined> {
  const { specs, changes } = comparison;
  const { name } = change;
  const definitions = both((side) => specs[side].functions.get(name));
  if (definitions.old === definitions.new && !isChanged && definitions.new?.parameters)
    return undefined;
  const code = both((side) => snippetsOf(definitions[side]?.body));
  const [pair, lacking] = [complete(definitions), comparison.lacking(code)];
  if (comparison.isOnlyBundled(lacking)) return undefined;
  const faults = isChanged && invalidFor(both((side) => specs[side].broken.get(name) ?? []));
  if (faults) return faults;
  if (lacking || !pair) return absence(lacking ?? "old");
  if (!isChanged) {
    const isUntouched = areVerbatim(pair.old, pair.new);
    if (changes.behind(pair.new).length === 0) {
      const isOwn = SIDES.some((side) =>
        comparison.owns(
          side,
          code[side].map(({ span }) => span),
        ),
      );
      return isOwn || !isUntouched
        ? { verdict: "equivalent", method: "identical", isUntouched }
        : undefined;
    }
    // A change beneath a function of the specs is reported under the instructions.
    if (isUntouched && pair.new.parameters) return undefined;
  }
  comparison.expect(1);
  comparison.begin(name);
  const through = throughUsers(comparison, change, users);
  const invalid = invalidity(both((side) => functionErrors(specs[side], pair[side])));
  if (invalid) return { ...through, ...invalid, method: undefined };
  // What a prefix's code gives a function is known, so nothing is gained by guessing it.
  const blocks = SIDES.flatMap((side) => pair[side].body.takeovers).map(({ block }) =>
    placeOf(block.span),
  );
  if (through.verdict === "equivalent" && users.underPrefix && blocks.length > 0)
    return noting(
      through,
      `that covers the ${blocks.length > 1 ? "blocks" : "block"} at ${listed([...new Set(blocks)])}`,
    );
  if (through.verdict === "different" || users.underPrefix || comparison.isAcrossRevisions)
    return through;
  const pieces = complete(both((side) => pieceOf(pair[side])));
  const isUsed = through.verdict !== "not-compared";
  if (!pieces) return isUsed ? { ...through, verdict: "unproven" } : through;
  return combined(await compareAlone(comparison, name, pieces), isUsed ? through : undefined);
}

/** Undefined for a function that `eval` cannot call: one that a link takes over, or that takes a list. */
function pieceOf(definition: SpecFunction): Piece | undefined {
  const routine = attempt([], () => routineOf(definition));
  const { code, takeovers } = definition.body;
  if (!routine || takeovers.length > 0 || routine.parameters.some(({ takes }) => takes === "rest"))
    return undefined;
  const line = positionOf(definition.parameters ? code.span : definition.span).line;
  return { code, line, routine };
}

/** A function has no types, so what it does on a guess at them settles nothing if it has callers. */
function combined(
  { guessed, isProvedOnGuess, ...alone }: Awaited<ReturnType<typeof compareAlone>>,
  through: Finding | undefined,
): Finding {
  if (!through) return alone;
  const notes = through.notes ?? [];
  if (alone.verdict === "different" && guessed.length === 0) return noting(alone, ...notes);
  if (alone.verdict === "equivalent" && through.verdict === "equivalent")
    return noting(alone, ...notes);
  if (isProvedOnGuess && through.verdict === "equivalent")
    return noting(through, "it is proved for what those give it");
  const assuming = guessed.length > 0 ? ` with ${listed(guessed)} 64 bits wide,` : "";
  const said =
    alone.verdict === "equivalent" || isProvedOnGuess
      ? "it is proved the same"
      : alone.verdict === "different" && "it differs";
  return {
    verdict: "unproven",
    method: "sampled",
    notes: [
      ...notes,
      ...(through.verdict === "equivalent" ? ["every instruction that uses it is equivalent"] : []),
      ...(said ? [`by itself,${assuming} ${said}`] : []),
    ],
  };
}
