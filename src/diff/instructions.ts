// Compares the instructions that either side defines, or that a change reaches.
import { instructionErrors } from "../check/static-errors.js";
import type { Point } from "../prove/question.js";
import { Random } from "../search/random.js";
import { snippetsOf } from "../spec/bodies.js";
import { MAX_XLEN, type Instruction, type Spec } from "../spec/model.js";
import type { Change } from "../prove/changes.js";
import type { Snippet } from "../text/source.js";
import { absence, type Comparison } from "./comparison.js";
import { evidenceFrom, evidenceIn } from "./evidence.js";
import { areAlike, areVerbatim } from "../prove/fingerprint.js";
import { climb, differing, type Finding } from "./ladder.js";
import { both, complete, otherThan, SIDES, unionOf, type Pair } from "../text/pair.js";
import { listed, noting, type Result } from "./result.js";
import { Search } from "./search.js";
import { shrink } from "./shrink.js";
import { invalidFor, invalidity, sharedUnknowns } from "./static-errors.js";
import { OUTCOME } from "./subject/aspects.js";
import { kindOfInput } from "./subject/block-inputs.js";
import { InstructionSubject } from "./subject/instruction.js";
import { pointOf } from "./subject/subject.js";

/** Programs that are put to both sides when they spell or encode an instruction differently. */
const PROGRAMS = 60;
/** Samples for an example of what a static error does. */
const ILLUSTRATIONS = 40;

export interface InstructionResult extends Result, Finding {
  /** The changed definitions that it uses. */
  readonly behind: readonly Change[];
}

export function namesOf(instructions: Pair<Instruction | undefined>): string[] {
  return SIDES.flatMap((side) => {
    const instruction = instructions[side];
    return instruction
      ? [instruction.name, ...instruction.syntax.mnemonics.map(({ text }) => text)]
      : [];
  });
}

export async function compareInstructions(comparison: Comparison): Promise<InstructionResult[]> {
  const { specs, changes } = comparison;
  const candidates = instructionNames(comparison).flatMap((name) => {
    const instructions = both((side) => specs[side].instructions.get(name));
    const loops = both((side) =>
      instructions[side]?.onlyUnder === undefined ? undefined : specs[side].vectorForms.get(name),
    );
    const behind = changes.behind(instructions.old, instructions.new, loops.old, loops.new);
    const isSame =
      changes.isSameInstruction(name) &&
      areAlike(loops.old, loops.new) &&
      behind.length === 0 &&
      !changes.hasNewModes;
    const isOwn = SIDES.some((side) => {
      const { body, syntax, encoding } = instructions[side] ?? {};
      const code = snippetsOf(body).map(({ span }) => span);
      return comparison.owns(side, [...code, syntax?.span, encoding?.span]);
    });
    const isNamed = comparison.isNamed(name, ...namesOf(instructions));
    const isWanted = isNamed || comparison.isWanted(...behind.map((change) => change.name));
    return isWanted && (isOwn || !isSame) ? [{ name, instructions, behind, isSame }] : [];
  });
  comparison.expect(candidates.filter(({ isSame }) => !isSame).length);
  const results: InstructionResult[] = [];
  const tell = (result: InstructionResult): void => void results.push(comparison.tell(result));
  for (const { name, instructions, behind, isSame } of candidates) {
    const code = both((side) => snippetsOf(instructions[side]?.body));
    const spans = both((side) => code[side][0]?.span);
    const about = { name, kind: "instruction", spans, behind } as const;
    const [pair, lacking] = [complete(instructions), comparison.lacking(code)];
    if (!isSame) comparison.begin(name);
    const faults = invalidFor(both((side) => specs[side].broken.get(name) ?? []));
    if (comparison.isOnlyBundled(lacking) && !faults) continue;
    if (faults) {
      if (!isSame || hasEditedFault(comparison, name)) tell({ ...about, ...faults });
    } else if (lacking || !pair) tell({ ...about, ...absence(lacking ?? "old") });
    else if (isSame) {
      const isUntouched = areVerbatim(pair.old, pair.new);
      tell({ ...about, verdict: "equivalent", method: "identical", isUntouched });
    } else {
      const causes =
        behind.length > 0 ? [`uses ${listed(behind.map((each) => each.name))}, changed`] : [];
      const isEcho =
        changes.isSameInstruction(name) &&
        behind.every((change) => comparison.isWanted(change.name)) &&
        behind.some(
          (change) => change.part !== "functions" || !comparison.lacking(codeOf(specs, change)),
        ) &&
        !comparison.isNamed(...namesOf(pair));
      tell({ ...about, ...noting(await judge(comparison, pair), ...causes), isEcho });
      for (const each of spellingsIn(pair)) tell({ ...about, ...each, behind: [] });
    }
  }
  return results;
}

const codeOf = (specs: Pair<Spec>, { name }: Change): Pair<Snippet[]> =>
  both((side) => snippetsOf(specs[side].functions.get(name)?.body));

/** Those that are too faulty to be defined are among them. */
function instructionNames({ specs }: Comparison): string[] {
  const defined = unionOf(both((side) => specs[side].instructions.keys()));
  const known = new Set(
    [
      ...defined.flatMap((name) => namesOf(both((side) => specs[side].instructions.get(name)))),
      ...unionOf(both((side) => specs[side].functions.keys())),
    ].map((name) => name.toLowerCase()),
  );
  const broken = unionOf(both((side) => specs[side].broken.keys()));
  return [...defined, ...broken.filter((name) => !known.has(name.toLowerCase()))];
}

/** A faulty definition leaves nothing but its message, so any edit to its file may be to it. */
function hasEditedFault({ specs }: Comparison, name: string): boolean {
  const texts = both((side) => specs[side].broken.get(name)?.[0]?.span?.source.text);
  return texts.old !== texts.new;
}

/** The mnemonics that only one side has. */
function spellingsIn(pair: Pair<Instruction>): Pick<Result, "name" | "verdict">[] {
  const texts = both((side) => pair[side].syntax.mnemonics.map(({ text }) => text));
  return SIDES.flatMap((side) =>
    texts[otherThan(side)]
      .filter((text) => !texts[side].includes(text) && text !== pair.new.name)
      .map((name) => ({ name, ...absence(side) })),
  );
}

async function judge(comparison: Comparison, instructions: Pair<Instruction>): Promise<Finding> {
  const { specs, settings, assumption } = comparison;
  const errors = both((side) => instructionErrors(specs[side], instructions[side]));
  const free = new Map(
    sharedUnknowns(errors).map((name) => [name, kindOfInput(specs.old, name).width ?? MAX_XLEN]),
  );
  const prefixes = complete(
    both((side) => specs[side].prefixes.get(instructions[side].onlyUnder ?? "")),
  );
  const subject = new InstructionSubject(
    { specs, instructions, prefixes, free, assumption },
    settings.values,
  );
  const invalid = invalidity(errors);
  if (invalid) {
    const search = new Search(subject, settings.seed);
    search.sample(ILLUSTRATIONS);
    const [evidence] = evidenceIn(subject, search, 1);
    return { ...invalid, counterexamples: evidence && [evidence.counterexample] };
  }
  let finding = await climb(subject, settings);
  if (finding.verdict === "not-compared")
    finding = { ...finding, verdict: "invalid", side: "both" };
  if (free.size > 0)
    finding = noting(finding, `neither side defines ${listed([...free.keys()])}: taken as input`);
  const { changes } = subject.fields;
  return changes.length > 0 ? rewritten(comparison, subject, finding, changes) : finding;
}

/** Adds what follows when the same text, or the same word, may be another instruction. */
export function rewritten(
  { settings }: Comparison,
  subject: InstructionSubject,
  finding: Finding,
  changes: readonly string[],
): Finding {
  if (finding.verdict === "different" || finding.verdict === "invalid")
    return noting(finding, ...changes);
  const isProved = finding.verdict === "equivalent";
  const notes = [
    ...changes,
    ...(isProved ? ["the same fields give the same results on both sides"] : (finding.notes ?? [])),
  ];
  const random = new Random(settings.seed, "programs", subject.name);
  const shows = (point: Point): boolean => subject.confirm(point) !== undefined;
  const points: Point[] = [];
  for (let tries = 0; tries < PROGRAMS; tries++) {
    const drawn = subject.draw(random);
    if (!drawn) continue;
    points.push(drawn.point);
    // Running it fills in the state that it reads.
    for (const side of SIDES) subject.run(side, drawn.point, drawn);
    const evidence = evidenceFrom(subject, drawn.point, shows);
    if (evidence) return { ...differing([evidence]), notes };
  }
  const isRefused = (point: Point): boolean =>
    subject.isAssumed?.(point) !== false && subject.refusalAt(point) !== undefined;
  const refused = points.find(isRefused);
  const point = refused && shrink(subject, pointOf(refused.inputs), isRefused, subject.shrinking);
  const counterexample = point && subject.refusalAt(point);
  if (counterexample)
    return { ...differing([{ point, aspects: new Set([OUTCOME]), counterexample }]), notes };
  return { ...finding, verdict: "unproven", method: "sampled", notes };
}
