// The results for changed functions, and for the other definitions that instructions share.
import { functionErrors } from "../check/static-errors.js";
import { snippetsOf } from "../spec/bodies.js";
import { routineOf } from "../spec/functions.js";
import type { SpecFunction } from "../spec/model.js";
import { attempt } from "../text/diagnostic.js";
import { positionOf } from "../text/source.js";
import { isEnough, subjectWithOnly } from "./blame.js";
import { compareAlone } from "./blocks.js";
import { entryOf, SHARED, spanOf, type Change } from "./changes.js";
import { absence, type Comparison } from "./comparison.js";
import type { Evidence } from "./evidence.js";
import { areVerbatim } from "./fingerprint.js";
import type { InstructionResult } from "./instructions.js";
import { differing, type Finding } from "./ladder.js";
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
    blamed: loops.blamed.get(change),
  });
  for (const name of unionOf(both((side) => specs[side].functions.keys()))) {
    const known = changes.shared.find((each) => each.part === "functions" && each.name === name);
    const change = known ?? { part: "functions", name };
    const finding =
      comparison.isWanted(name) &&
      (await judgeFunction(comparison, change, known !== undefined, usersOf(change)));
    const spans = both((side) => spanOf(specs[side], change));
    if (finding) results.push({ name, kind: "function", spans, ...finding });
  }
  for (const change of changes.shared) {
    const name = `${SHARED[change.part]} ${change.name}`;
    const lacking = SIDES.find((side) => entryOf(specs[side], change) === undefined);
    const isReported = change.part === "functions" || change.part === "vectorForms";
    if (isReported || comparison.isOnlyBundled(lacking)) continue;
    if (!comparison.isWanted(name, change.name)) continue;
    const finding = lacking ? absence(lacking) : throughUsers(comparison, change, usersOf(change));
    const spans = both((side) => spanOf(specs[side], change));
    results.push({ name, kind: "declaration", spans, ...finding });
  }
  return results;
}

interface Users {
  readonly scalar: readonly InstructionResult[];
  readonly prefixed: readonly InstructionResult[];
  /** Undefined unless a prefix's code may use it. */
  readonly blamed: readonly Evidence[] | undefined;
}

/** What the instructions that use a definition say about it. */
function throughUsers(comparison: Comparison, change: Change, users: Users): Finding {
  const { scalar, prefixed, blamed } = users;
  const all = [...scalar, ...prefixed];
  const names = (some: readonly Result[]): string =>
    listed(
      some.map(({ name }) => name),
      MOST_NAMED,
    );
  const notes = [
    ...(all.length > 0 ? [`affects ${names(all)}`] : []),
    ...(blamed?.length === 0 ? ["under a prefix, not every instruction was compared in full"] : []),
  ];
  if (blamed?.length) return { ...differing(blamed), notes };
  for (const { name, evidence = [] } of scalar) {
    const alone = evidence.length > 0 && subjectWithOnly(comparison, change, name);
    const own = evidence.find(({ point }) => alone && isEnough(alone, point, true));
    if (own) return { ...differing([own]), notes };
  }
  if (all.length === 0 && !blamed)
    return { verdict: "not-compared", notes: ["no instruction uses it"] };
  const unsettled = all.filter(({ verdict }) => verdict !== "equivalent");
  if (unsettled.length > 0 || blamed) return { verdict: "unproven", method: "sampled", notes };
  const method = (["solver", "exhaustive"] as const).find((each) =>
    all.some((result) => result.method === each),
  );
  return { verdict: "equivalent", method: method ?? "identical", notes };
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
  if (through.verdict === "different") return through;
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
  { guessed, ...alone }: Awaited<ReturnType<typeof compareAlone>>,
  through: Finding | undefined,
): Finding {
  if (!through) return alone;
  const notes = through.notes ?? [];
  if (alone.verdict === "different" && guessed.length === 0) return noting(alone, ...notes);
  if (alone.verdict === "equivalent" && through.verdict === "equivalent")
    return noting(alone, ...notes);
  const assuming = guessed.length > 0 ? ` with ${listed(guessed)} 64 bits wide,` : "";
  const said =
    alone.verdict === "equivalent"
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
