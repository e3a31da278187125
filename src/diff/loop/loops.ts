// Compares instructions under a prefix, where what the prefix does has changed. There are too many
// to try each in full, so one of each kind is sampled, and those that meet a change go on.
import { Random } from "../../search/random.js";
import { snippetsOf } from "../../spec/bodies.js";
import type { Instruction, Prefix } from "../../spec/model.js";
import type { Snippet } from "../../text/source.js";
import { isEnough, subjectWithOnly } from "../blame.js";
import type { Change } from "../changes.js";
import { absence, type Comparison } from "../comparison.js";
import { suspectAt, type Evidence } from "../evidence.js";
import { areAlike, areVerbatim } from "../fingerprint.js";
import { namesOf, rewritten, type InstructionResult } from "../instructions.js";
import { climb, differing, type Finding } from "../ladder.js";
import { both, complete, otherThan, SIDES, type Pair } from "../../text/pair.js";
import { noting } from "../result.js";
import { Search } from "../search.js";
import type { InstructionSubject } from "../subject/instruction.js";
import type { Point } from "../subject/subject.js";
import { Candidates } from "./candidates.js";
import { misextended } from "./extension.js";
import { evidenceBySetting } from "./settings.js";

/** Samples in each round of a survey, shared among its instructions. */
const ROUNDS = [600, 1200];
/** Further samples, shared among the instructions that have entered a change's code. */
const CLOSER_LOOK = 1000;
/** The most that one instruction gets at a time. */
const MOST_SAMPLES = 200;
/** Samples before a proof and after it, for an instruction that is compared in full. */
const SAMPLES: [number, number] = [150, 300];
/** The instructions that are compared in full for a change. */
const IN_FULL = { named: 4, entered: 1 };

export interface LoopResults {
  readonly results: readonly InstructionResult[];
  /** For each change to what a prefix does, the differences that it makes by itself. */
  readonly blamed: ReadonlyMap<Change, readonly Evidence[]>;
}

export async function compareLoops(
  comparison: Comparison,
  compared: readonly InstructionResult[],
): Promise<LoopResults> {
  const { specs } = comparison;
  const results: InstructionResult[] = [];
  const blamed = new Map<Change, readonly Evidence[]>();
  for (const name of specs.new.prefixes.keys()) {
    const prefixes = complete(both((side) => specs[side].prefixes.get(name)));
    if (!prefixes) continue;
    const loops = new Loops(comparison, prefixes, compared);
    await loops.compare();
    results.push(...loops.results.values());
    for (const [change, evidence] of loops.blamed) blamed.set(change, evidence);
  }
  return { results, blamed };
}

class Loops {
  readonly results = new Map<string, InstructionResult>();
  readonly blamed = new Map<Change, readonly Evidence[]>();
  readonly #comparison: Comparison;
  readonly #prefixes: Pair<Prefix>;
  readonly #candidates: Candidates;
  /** The changes to pursue. A definition that only one side has is just added or removed. */
  readonly #changes: readonly Change[];
  /** How many changes there are, of either sort. */
  readonly #count: number;
  /** Instructions that may differ with no prefix, and so tell little about it. */
  readonly #unsound: ReadonlySet<string>;

  constructor(
    comparison: Comparison,
    prefixes: Pair<Prefix>,
    compared: readonly InstructionResult[],
  ) {
    this.#comparison = comparison;
    this.#prefixes = prefixes;
    this.#candidates = new Candidates(comparison, prefixes);
    const all = comparison.changes.behindPrefix(prefixes);
    this.#count = all.length + (comparison.changes.hasNewModes ? 1 : 0);
    this.#changes = all.filter(({ part, name }) => {
      const code = both((side) => snippetsOf(comparison.specs[side].functions.get(name)?.body));
      return part !== "functions" || !comparison.lacking(code);
    });
    this.#unsound = new Set(compared.flatMap(({ name, isUntouched }) => (isUntouched ? [] : name)));
    for (const change of this.#changes) this.blamed.set(change, []);
  }

  async compare(): Promise<void> {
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
    const isWanted = (pair: Pair<Instruction>): boolean =>
      isAsked(pair) || comparison.isWanted(...namesOf(pair));
    for (const pair of all.filter((each) => hasOwnLoop(each) && isWanted(each)))
      await this.#compareOwnLoop(pair);

    const plain = all.filter((pair) => !hasOwnLoop(pair));
    await this.#survey(
      plain,
      this.#changes.filter(({ name }) => comparison.isWanted(name)),
    );
    if (comparison.isNarrowed) await this.#survey(plain.filter(isWanted), this.#changes);
    for (const subject of this.#candidates.subjectsFor(plain.filter(isAsked))) {
      if (this.results.has(subject.name)) continue;
      const isSame = this.#count === 0 && !this.#unsound.has(subject.mnemonic);
      const finding: Finding = isSame
        ? { verdict: "equivalent", method: "identical" }
        : await this.#inFull(subject);
      this.#record(subject.name, finding);
    }
  }

  /** The first difference stands. Otherwise the latest finding does, with all the causes so far. */
  #record(name: string, finding: Finding, about: Partial<InstructionResult> = {}): void {
    const known = this.results.get(name);
    const behind = [...new Set([...(known?.behind ?? []), ...(about.behind ?? [])])];
    const spans = both(() => undefined);
    const isKept =
      known?.verdict === "different" && (!known.isEcho || finding.verdict !== "different");
    this.results.set(
      name,
      isKept
        ? { ...known, behind }
        : { name, kind: "instruction", spans, ...about, behind, ...finding },
    );
  }

  async #compareOwnLoop(instructions: Pair<Instruction>): Promise<void> {
    const comparison = this.#comparison;
    const { specs, changes } = comparison;
    const { name } = instructions.new;
    // One that exists only under the prefix has been compared as an instruction.
    if (SIDES.every((side) => instructions[side].onlyUnder !== undefined)) return;
    const loops = both((side) => specs[side].vectorForms.get(name));
    const behind = changes.behind(loops.old, loops.new);
    const about = { spans: both((side) => loops[side]?.span), behind };
    const label = this.#prefixes.new.name + name;
    const lacking = SIDES.find((side) => !loops[side]);
    const isSame = behind.length + this.#count === 0 && !this.#unsound.has(name);
    if (lacking && !comparison.isAgainstBundled) this.#record(label, absence(lacking), about);
    else if (isSame && areAlike(loops.old, loops.new)) {
      const isUntouched = areVerbatim(loops.old, loops.new);
      this.#record(
        label,
        { verdict: "equivalent", method: "identical" },
        { ...about, isUntouched },
      );
    } else {
      const [subject] = this.#candidates.subjectsFor([instructions]);
      const notes = [`${name} cannot take the prefix on either side`];
      this.#record(
        label,
        subject ? await this.#inFull(subject) : { verdict: "not-compared", notes },
        about,
      );
    }
  }

  /** The code of a change that is not the same on the other side. */
  #codeOf({ part, name }: Change): Snippet[] {
    const { specs } = this.#comparison;
    const code = both((side) =>
      part === "functions" ? snippetsOf(specs[side].functions.get(name)?.body) : [],
    );
    return SIDES.flatMap((side) =>
      code[side].filter((own) => !code[otherThan(side)].some((other) => areAlike(own, other))),
    );
  }

  /** Whether a point differs because of a change, and not because of something else. */
  #testFor(subject: InstructionSubject, change: Change): (point: Point) => boolean {
    const isOnly = this.#count === 1;
    if (isOnly && !this.#unsound.has(subject.mnemonic)) return () => true;
    const alone = subjectWithOnly(this.#comparison, change, subject.mnemonic, this.#prefixes.old);
    return (point) => alone !== undefined && isEnough(alone, point, isOnly);
  }

  /** Those of some points that differ for an instruction because of a change. */
  #showing(subject: InstructionSubject, change: Change, points: readonly Point[]): Point[] {
    const apart = points.filter((point) => suspectAt(subject, point).aspects.size > 0);
    return apart.length > 0 ? apart.filter(this.#testFor(subject, change)) : [];
  }

  async #survey(all: readonly Pair<Instruction>[], changes: readonly Change[]): Promise<void> {
    const comparison = this.#comparison;
    const open = new Set(changes);
    for (const change of changes) {
      const named = this.#candidates.namedBy(change, all);
      for (const subject of named.slice(0, IN_FULL.named)) await this.#pursue(subject, change);
      if (named.length > 0) open.delete(change);
    }
    if (open.size === 0) return;
    const subjects = this.#candidates.representatives(all, this.#unsound);
    const code = [...open].flatMap((change) => this.#codeOf(change));
    const searches = new Map(
      subjects.map((each) => [each, new Search(each, comparison.settings.seed, code)]),
    );
    const look = async (subject: InstructionSubject, search: Search): Promise<void> => {
      for (const change of search.points.length > 0 ? open : []) {
        const points = search.points.filter(this.#testFor(subject, change));
        if (points.length === 0) continue;
        // The plainest instruction that shows it makes the best example.
        const plainest = subjects.find((each) => this.#showing(each, change, points).length > 0);
        const [evidence] = await this.#pursue(plainest ?? subject, change, points);
        if (!evidence) continue;
        this.#echo(all, change, evidence.point);
        open.delete(change);
      }
      search.suspects.clear();
    };
    const sample = async (some: readonly InstructionSubject[], total: number): Promise<void> => {
      comparison.expect(some.length);
      for (const [subject, search] of searches) {
        if (!some.includes(subject)) continue;
        comparison.begin(subject.name);
        if (open.size > 0) search.sample(Math.min(Math.ceil(total / some.length), MOST_SAMPLES));
        await look(subject, search);
      }
    };
    const extending = this.#extending(changes);
    if (extending.length > 0) {
      for (const [subject, search] of searches) {
        if (!extending.some((change) => open.has(change))) break;
        const random = new Random(comparison.settings.seed, "extend", subject.name);
        for (const { point, filler } of misextended(subject, random)) search.visit(point, filler);
        await look(subject, search);
      }
      for (const change of extending) open.delete(change);
    }
    for (const total of ROUNDS) await sample(subjects, total);
    const entering = (change: Change): InstructionSubject[] =>
      subjects.filter((subject) => searches.get(subject)?.hasEntered(this.#codeOf(change)));
    await sample([...new Set([...open].flatMap(entering))], CLOSER_LOOK);
    for (const change of open) {
      const entered = change.part === "prefixes" ? subjects : entering(change);
      for (const subject of entered.slice(0, IN_FULL.entered)) await this.#pursue(subject, change);
    }
  }

  /** The changes that bear only on how register numbers are extended. */
  #extending(some: readonly Change[]): Change[] {
    const { changes } = this.#comparison;
    const prefixes = SIDES.map((side) => this.#prefixes[side]);
    const elsewhere = changes.behind(
      ...prefixes.map((prefix) => ({ ...prefix, extend: undefined })),
    );
    return changes
      .behind(...prefixes.map(({ extend }) => extend))
      .filter((change) => some.includes(change) && !elsewhere.includes(change));
  }

  /** Compares an instruction in full, heeding only the differences that one change makes. */
  async #pursue(
    subject: InstructionSubject,
    change: Change,
    points: readonly Point[] = [],
  ): Promise<readonly Evidence[]> {
    const search = new Search(subject, this.#comparison.settings.seed, this.#codeOf(change));
    search.accepts = this.#testFor(subject, change);
    for (const point of points) search.visit(point);
    let finding = await this.#inFull(subject, search);
    // The same qualifiers may now give other bits.
    if (change.part === "prefixes" && finding.verdict !== "different")
      finding = rewritten(this.#comparison, subject, finding, []);
    const isLinked = SIDES.some(
      (side) => this.#comparison.specs[side].functions.get(change.name)?.body.takeovers.length,
    );
    if (finding.evidence && isLinked) {
      const more = evidenceBySetting(subject, this.#comparison.settings.seed, search.accepts);
      finding = differing([...finding.evidence, ...more], finding.method);
    }
    const { evidence = [] } = finding;
    this.blamed.set(change, [...(this.blamed.get(change) ?? []), ...evidence]);
    this.#record(subject.name, noting(finding, `uses ${change.name}, changed`), {
      behind: [change],
    });
    return evidence;
  }

  /** Adds the other instructions that differ with the same prefix and state. */
  #echo(all: readonly Pair<Instruction>[], change: Change, point: Point): void {
    for (const subject of this.#candidates.subjectsFor(all)) {
      const counterexample =
        this.#showing(subject, change, [point]).length > 0 && subject.confirm(point);
      if (!counterexample) continue;
      const finding: Finding = {
        verdict: "different",
        method: "sampled",
        counterexamples: [counterexample],
      };
      this.#record(subject.name, finding, { behind: [change], isEcho: true });
    }
  }

  #inFull(subject: InstructionSubject, search?: Search): Promise<Finding> {
    this.#comparison.expect(1);
    this.#comparison.begin(subject.name);
    return climb(subject, this.#comparison.settings, search, SAMPLES);
  }
}
