// Compares instructions under a prefix: those that have changed themselves, those that are asked for,
// and all of them where what the prefix does has changed.
import { areAlike, areVerbatim } from "../../prove/fingerprint.js";
import type { Change } from "../../prove/changes.js";
import { freshVector, type Point } from "../../prove/question.js";
import type { Instruction, Prefix, Spec } from "../../spec/model.js";
import { stateKeys } from "../../spec/registers.js";
import { count } from "../../text/numbers.js";
import { both, complete, SIDES, type Pair } from "../../text/pair.js";
import { absence, type Comparison } from "../comparison.js";
import { namesOf, rewritten, type InstructionResult } from "../instructions.js";
import { climb, climbTogether, differing, type Finding } from "../ladder.js";
import { evidenceIn } from "../evidence.js";
import { Search } from "../search.js";
import type { InstructionSubject } from "../subject/instruction.js";
import { Candidates } from "./candidates.js";
import { Causes, changedCode, SAMPLES } from "./causes.js";

/** Rounds of samples in which a difference under the prefix is expected to show. */
const GLANCES = [6, 60, 200];

export interface LoopResults {
  readonly results: readonly InstructionResult[];
  /** What was found of each change to what a prefix does. */
  readonly findings: ReadonlyMap<Change, Finding>;
}

export async function compareLoops(
  comparison: Comparison,
  compared: readonly InstructionResult[],
): Promise<LoopResults> {
  const { specs } = comparison;
  const [results, findings] = [[] as InstructionResult[], new Map<Change, Finding>()];
  for (const name of specs.new.prefixes.keys()) {
    const prefixes = complete(both((side) => specs[side].prefixes.get(name)));
    if (!prefixes) continue;
    const loops = new Loops(comparison, prefixes);
    const causes = await loops.compare(compared);
    results.push(
      ...loops.results,
      ...causes.results.filter((result) =>
        loops.results.every((other) => other.name !== result.name),
      ),
    );
    for (const [change, finding] of causes.findings) findings.set(change, finding);
  }
  return { results, findings };
}

/** Under a prefix of zeros, one element mostly does what the instruction does by itself. */
function withOneElement(spec: Spec, { length }: Prefix, point: Point): Point {
  const key = stateKeys(spec).get(length.toLowerCase());
  return key
    ? { ...point, registers: new Map(point.registers).set(key.slot, freshVector(spec, key, 1n)) }
    : point;
}

/** Says whether a difference has been seen. */
function sampleUntilSeen(search: Search, rounds: readonly number[]): boolean {
  for (const samples of rounds) if (search.points.length === 0) search.sample(samples);
  return search.points.length > 0;
}

class Loops {
  readonly results: InstructionResult[] = [];
  readonly #comparison: Comparison;
  readonly #prefixes: Pair<Prefix>;
  readonly #candidates: Candidates;
  readonly #changes: readonly Change[];

  constructor(comparison: Comparison, prefixes: Pair<Prefix>) {
    this.#comparison = comparison;
    this.#prefixes = prefixes;
    this.#candidates = new Candidates(comparison, comparison.specs, prefixes.new.name);
    this.#changes = comparison.changes.behindPrefix(prefixes);
  }

  async compare(compared: readonly InstructionResult[]): Promise<Causes> {
    const comparison = this.#comparison;
    const { specs } = comparison;
    const all = [...specs.new.instructions.keys()].flatMap((name) => {
      const pair = complete(both((side) => specs[side].instructions.get(name)));
      return pair && SIDES.every((side) => !specs[side].broken.has(name)) ? [pair] : [];
    });
    const hasOwnLoop = ({ new: { name } }: Pair<Instruction>): boolean =>
      SIDES.some((side) => specs[side].vectorForms.has(name));
    const isAsked = (pair: Pair<Instruction>): boolean =>
      comparison.isNamed(...namesOf(pair).map((name) => this.#prefixes.new.name + name));
    const isNamed = (pair: Pair<Instruction>): boolean =>
      isAsked(pair) || comparison.isNamed(...namesOf(pair));
    for (const pair of all)
      if (hasOwnLoop(pair) && (isNamed(pair) || !comparison.isNarrowed))
        await this.#compareOwnLoop(pair);

    // One that exists only under the prefix has been compared as an instruction.
    const plain = all.filter((pair) => !hasOwnLoop(pair) && pair.new.onlyUnder === undefined);
    const scalar = new Map(compared.map((result) => [result.name, result]));
    for (const pair of plain.filter(isNamed)) {
      const own = scalar.get(pair.new.name);
      if (!isAsked(pair) && !this.#isTouched(pair)) continue;
      const finding = await this.#inFull(pair);
      if (finding && (isAsked(pair) || finding.verdict !== (own?.verdict ?? "equivalent")))
        this.#tell(pair, finding, { behind: this.#changes });
      else if (isAsked(pair)) this.#tell(pair, this.#refused(pair));
    }
    await this.#compareChanged(
      plain.filter((pair) => !isNamed(pair)),
      scalar,
    );
    const causes = new Causes(comparison, this.#prefixes.new.name, this.#changes);
    await causes.judge(plain.map((pair) => pair.new.name));
    return causes;
  }

  #isChanged({ old, new: recent }: Pair<Instruction>): boolean {
    const { changes } = this.#comparison;
    return (
      !changes.isSameInstruction(recent.name) ||
      changes.hasNewModes ||
      changes.behind(old, recent).length > 0
    );
  }

  #isTouched(pair: Pair<Instruction>): boolean {
    return this.#changes.length > 0 || this.#isChanged(pair);
  }

  #tell(
    { new: { name } }: Pair<Instruction>,
    finding: Finding,
    about: Partial<InstructionResult> = {},
  ): void {
    const spans = both(() => undefined);
    this.results.push(
      this.#comparison.tell({
        name: this.#prefixes.new.name + name,
        kind: "instruction",
        spans,
        behind: [],
        ...about,
        ...finding,
      }),
    );
  }

  #refused({ new: { name } }: Pair<Instruction>): Finding {
    return { verdict: "not-compared", notes: [`${name} cannot take the prefix on either side`] };
  }

  /** With all that has changed. Undefined if it takes the prefix on neither side. */
  async #inFull(pair: Pair<Instruction>): Promise<Finding | undefined> {
    const subject = this.#candidates.subjectFor(pair.new.name);
    if (!subject) return undefined;
    const loops = both((side) => this.#comparison.specs[side].vectorForms.get(pair.new.name));
    const isSame =
      !this.#isTouched(pair) &&
      areAlike(loops.old, loops.new) &&
      this.#comparison.changes.behind(loops.new).length === 0;
    return isSame ? { verdict: "equivalent", method: "identical" } : this.#climb(subject);
  }

  async #climb(subject: InstructionSubject, known?: Finding, samples = SAMPLES): Promise<Finding> {
    this.#comparison.begin(subject.name);
    const { specs, settings } = this.#comparison;
    // Samples that stay near a change to the loop often find what it breaks, far sooner than a proof.
    const code = changedCode(specs, this.#changes);
    const search = new Search(subject, settings.seed, code.length > 0 ? code : undefined);
    if (!known && code.length > 0) sampleUntilSeen(search, GLANCES);
    const finding = known ?? (await climb(subject, settings, search, samples));
    const { changes } = subject.fields;
    return changes.length > 0 || finding.verdict === "unproven"
      ? rewritten(this.#comparison, subject, finding, changes)
      : finding;
  }

  async #compareOwnLoop(pair: Pair<Instruction>): Promise<void> {
    const { specs, changes, isAgainstBundled } = this.#comparison;
    if (SIDES.every((side) => pair[side].onlyUnder !== undefined)) return;
    const loops = both((side) => specs[side].vectorForms.get(pair.new.name));
    const about = {
      spans: both((side) => loops[side]?.span),
      behind: changes.behind(loops.old, loops.new),
    };
    const lacking = SIDES.find((side) => !loops[side]);
    const finding =
      lacking && !isAgainstBundled
        ? absence(lacking)
        : ((await this.#inFull(pair)) ?? this.#refused(pair));
    const isUntouched =
      !this.#isTouched(pair) && about.behind.length === 0 && areVerbatim(loops.old, loops.new);
    this.#tell(pair, finding, { ...about, isUntouched });
  }

  /** Instructions that have changed themselves, under the old side's prefix. Each is listed if it fares otherwise than without it. */
  async #compareChanged(
    all: readonly Pair<Instruction>[],
    scalar: ReadonlyMap<string, InstructionResult>,
  ): Promise<void> {
    const comparison = this.#comparison;
    const { specs, changes, settings } = comparison;
    const changed = all.filter(
      (pair) =>
        this.#isChanged(pair) &&
        ["equivalent", "different", "unproven"].includes(scalar.get(pair.new.name)?.verdict ?? ""),
    );
    const candidates = new Candidates(
      comparison,
      { old: specs.old, new: changes.newWithout(this.#changes) },
      this.#prefixes.new.name,
    );
    const subjects = new Map(
      changed.flatMap((pair) => {
        const subject = candidates.subjectFor(pair.new.name);
        return subject ? [[subject, pair] as const] : [];
      }),
    );
    comparison.expect(subjects.size);
    const unsettled: InstructionSubject[] = [];
    for (const [subject, pair] of subjects) {
      const verdict = scalar.get(subject.mnemonic)?.verdict;
      const search = new Search(subject, settings.seed);
      for (const { point } of scalar.get(subject.mnemonic)?.evidence ?? [])
        search.visit(withOneElement(specs.old, this.#prefixes.old, point));
      const isSeen = sampleUntilSeen(search, verdict === "equivalent" ? [] : GLANCES);
      if (isSeen && verdict === "different") continue;
      const evidence = isSeen ? evidenceIn(subject, search) : [];
      if (evidence.length > 0)
        this.#tell(pair, differing(evidence), { behind: scalar.get(subject.mnemonic)?.behind });
      else if (verdict === "equivalent") unsettled.push(subject);
      else if (verdict === "different") {
        const note = `${subject.mnemonic} differs, but that alone did not show under the prefix in ${count(search.finished, "sample")}; --only ${subject.name} tries a proof`;
        this.#tell(pair, { verdict: "unproven", method: "sampled", notes: [note] });
      }
    }
    const proved = await climbTogether(
      unsettled.filter(({ fields }) => fields.changes.length === 0),
      settings,
      (subject) => comparison.begin(subject.name),
    );
    for (const subject of unsettled) {
      const [pair, plain] = [subjects.get(subject), scalar.get(subject.mnemonic)];
      const finding = await this.#climb(subject, proved.get(subject), [0, SAMPLES[1]]);
      if (pair && finding.verdict !== plain?.verdict)
        this.#tell(pair, finding, { behind: plain?.behind });
    }
  }
}
