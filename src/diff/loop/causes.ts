// Judges each change to what a prefix does. Sampling finds most that matter, on one instruction of each
// kind. The rest are proved harmless together, for every instruction, or the proof finds the input.
import { termsBuilt } from "../../ir/make.js";
import type { Change } from "../../prove/changes.js";
import type { Method } from "../../prove/decide.js";
import { areAlike } from "../../prove/fingerprint.js";
import { grouped } from "../../prove/groups.js";
import { proveTogether } from "../../prove/prove.js";
import type { Point } from "../../prove/question.js";
import { snippetsOf } from "../../spec/bodies.js";
import type { Spec } from "../../spec/model.js";
import { count } from "../../text/numbers.js";
import { both, otherThan, SIDES, type Pair } from "../../text/pair.js";
import type { Snippet } from "../../text/source.js";
import { isEnough } from "../blame.js";
import type { Comparison } from "../comparison.js";
import { evidenceIn, suspectAt, type Evidence } from "../evidence.js";
import { rewritten, type InstructionResult } from "../instructions.js";
import { dearest, differing, DOUBTS, questionOf, type Finding } from "../ladder.js";
import { listed } from "../result.js";
import { Search } from "../search.js";
import { aspectsOf } from "../subject/aspects.js";
import type { InstructionSubject } from "../subject/instruction.js";
import { Candidates } from "./candidates.js";
import { evidenceBySetting } from "./settings.js";

/** Samples before a proof and after it, for an instruction that is compared in full. */
export const SAMPLES: [number, number] = [60, 300];
/** Samples in the rounds of a survey, shared among its instructions: before the proof, and if that fails. */
const ROUNDS = { first: [70, 280], last: [600] };
/** Further samples, shared among the instructions that have entered a change's code. */
const CLOSER_LOOK = 300;
/** The most that one instruction gets at a time. */
const MOST_SAMPLES = 100;
/** The instructions that a change singles out, and that are sampled first. */
const MOST_NAMED = 4;

/** About how many terms may be built in proving the changes harmless, unless a thorough comparison is asked for. */
const MOST_TERMS = 1_500_000;

/** The code of some changes that is not the same on the other side. */
export function changedCode(specs: Pair<Spec>, changes: Iterable<Change>): Snippet[] {
  return [...changes].flatMap(({ part, name }) => {
    const code = both((side) =>
      part === "functions" ? snippetsOf(specs[side].functions.get(name)?.body) : [],
    );
    return SIDES.flatMap((side) =>
      code[side].filter((own) => !code[otherThan(side)].some((other) => areAlike(own, other))),
    );
  });
}

export class Causes {
  readonly findings = new Map<Change, Finding>();
  /** The instructions on which a change was seen. Each stands under its cause. */
  readonly results: InstructionResult[] = [];
  readonly #comparison: Comparison;
  readonly #prefix: string;
  readonly #all: readonly Change[];
  readonly #open: Set<Change>;
  readonly #searches = new Map<InstructionSubject, Search>();
  readonly #real: Candidates;
  readonly #candidates: Candidates;
  #names: readonly string[] = [];
  #kinds: readonly InstructionSubject[] = [];

  constructor(comparison: Comparison, prefix: string, changes: readonly Change[]) {
    const isLone = ({ part, name }: Change): boolean =>
      part !== "traits" && SIDES.some((side) => !comparison.specs[side][part].has(name));
    this.#comparison = comparison;
    this.#prefix = prefix;
    this.#all = changes;
    this.#real = new Candidates(comparison, comparison.specs, prefix);
    this.#open = new Set(
      changes.filter(
        (change) => !isLone(change) && comparison.isWanted(change.name, comparison.labelOf(change)),
      ),
    );
    this.#candidates = this.#candidatesWith([...this.#open]);
  }

  /** `names` are the instructions that run the prefix's own code. */
  async judge(names: readonly string[]): Promise<void> {
    if (this.#open.size === 0) return;
    this.#names = names;
    const candidates = this.#candidates;
    const kinds = (this.#kinds = candidates.representatives(names));
    for (const change of this.#open)
      this.#sample(candidates.namedBy(change, names).slice(0, MOST_NAMED), MOST_SAMPLES);
    const entering = (): InstructionSubject[] =>
      kinds.filter((subject) =>
        this.#searches.get(subject)?.hasEntered(changedCode(this.#comparison.specs, this.#open)),
      );
    for (const total of ROUNDS.first) this.#sample(kinds, total);
    this.#sample(entering(), CLOSER_LOOK);
    const unproven = await this.#prove([
      ...[...this.#open].flatMap((change) => candidates.namedBy(change, names)),
      ...entering(),
      ...kinds,
    ]);
    for (const total of ROUNDS.last)
      this.#sample(entering().length > 0 ? entering() : kinds, total);
    for (const change of this.#open) this.findings.set(change, unproven);
  }

  /** The new side with the old prefix, against the same with some changes to that. */
  #candidatesWith(some: readonly Change[]): Candidates {
    const { changes } = this.#comparison;
    const others = this.#all.filter((change) => !some.includes(change));
    return new Candidates(
      this.#comparison,
      { old: changes.newWithout(this.#all), new: changes.newWithout(others) },
      this.#prefix,
    );
  }

  #sample(subjects: readonly InstructionSubject[], total: number): void {
    const comparison = this.#comparison;
    const code = changedCode(this.#comparison.specs, this.#open);
    comparison.expect(this.#open.size > 0 ? subjects.length : 0);
    for (const subject of subjects) {
      if (this.#open.size === 0) return;
      comparison.begin(subject.name);
      const search =
        this.#searches.get(subject) ?? new Search(subject, comparison.settings.seed, code);
      this.#searches.set(subject, search);
      search.sample(Math.min(Math.ceil(total / subjects.length), MOST_SAMPLES));
      this.#blame(subject, search.points);
      search.suspects.clear();
    }
  }

  /** Closes each change that by itself makes some of the points differ. */
  #blame({ mnemonic }: InstructionSubject, points: readonly Point[], isLoose = false): void {
    const isOnly = this.#open.size === 1 && this.findings.size === 0;
    for (const change of points.length > 0 ? this.#open : []) {
      const candidates = isOnly ? this.#candidates : this.#candidatesWith([change]);
      const shows = (subject: InstructionSubject | undefined, point: Point): boolean =>
        !!subject &&
        isEnough(subject, point, true) &&
        (isOnly || this.#explains(subject, point, isLoose));
      const showing = points.filter((point) => shows(candidates.subjectFor(mnemonic), point));
      if (showing.length === 0) continue;
      // The plainest instruction that shows it makes the best example.
      for (const name of [...this.#kinds.map((kind) => kind.mnemonic), mnemonic]) {
        const subject = candidates.subjectFor(name);
        if (!subject) continue;
        const own = showing.filter((point) => shows(subject, point));
        if (own.length > 0 && this.#close([change], subject, own, candidates)) break;
      }
    }
  }

  /** Whether the new side with just one change does at a point what it does with them all, or else, with `isLoose`, does not merely fail. */
  #explains(alone: InstructionSubject, point: Point, isLoose: boolean): boolean {
    const runs = {
      old: alone.run("new", point),
      new: (this.#real.subjectFor(alone.mnemonic) ?? alone).run("new", point),
    };
    return aspectsOf(alone, point, runs).size === 0 || (isLoose && !runs.old.error);
  }

  /** Says whether a replay bears the points out. */
  #close(
    changes: readonly Change[],
    subject: InstructionSubject,
    points: readonly Point[],
    candidates: Candidates,
  ): boolean {
    const { settings, specs } = this.#comparison;
    const real = this.#real.subjectFor(subject.mnemonic) ?? subject;
    const search = new Search(real, settings.seed);
    const isLoose = !points.some((point) => this.#explains(subject, point, false));
    search.accepts = (point) =>
      suspectAt(subject, point).aspects.size > 0 &&
      (isLoose || this.#explains(subject, point, false));
    for (const point of points) search.visit(point);
    const isLinked = changes.some(({ name }) =>
      SIDES.some((side) => specs[side].functions.get(name)?.body.takeovers.length),
    );
    const evidence: Evidence[] = evidenceIn(real, search, isLinked ? undefined : 2);
    const [first] = evidence;
    if (!first) return false;
    if (isLinked) evidence.push(...evidenceBySetting(real, settings.seed, search.accepts));
    const others = this.#names
      .flatMap((name) => candidates.subjectFor(name) ?? [])
      .filter((other) => other !== subject && suspectAt(other, first.point).aspects.size > 0);
    const echoes = others.flatMap((other) => {
      const counterexample = this.#real.subjectFor(other.mnemonic)?.confirm(first.point);
      return counterexample ? { name: other.name, counterexamples: [counterexample] } : [];
    });
    // One example is enough for each line at which the sides part.
    const lineOf = ({ counterexample: { parting, errors } }: Evidence): unknown =>
      errors.new?.span ?? parting?.new?.span ?? parting;
    const found = differing(
      evidence.filter(
        (each, at) =>
          !isLinked || evidence.findIndex((other) => lineOf(other) === lineOf(each)) === at,
      ),
    );
    for (const result of [{ name: subject.name, ...found }, ...echoes]) {
      const at = this.results.findIndex(({ name }) => name === result.name);
      const known = this.results[at];
      if (known) this.results[at] = { ...known, behind: [...known.behind, ...changes] };
      else
        this.results.push({
          kind: "instruction",
          spans: both(() => undefined),
          verdict: "different",
          method: "sampled",
          behind: changes,
          isEcho: true,
          ...result,
        });
    }
    const notes = [
      `affects ${listed(
        [subject, ...echoes].map(({ name }) => name),
        16,
      )}`,
    ];
    for (const change of changes) {
      this.findings.set(change, { ...found, notes });
      this.#open.delete(change);
      this.#comparison.tellOf(change, { ...found, notes });
    }
    return true;
  }

  #partly(proved: readonly string[], all: readonly InstructionSubject[], why: string): Finding {
    const some = `proved for ${proved.length} of ${count(all.length, "instruction")} under the prefix: ${listed(proved)}`;
    return {
      verdict: "unproven",
      method: "sampled",
      notes: [...(proved.length > 0 ? [some] : []), why],
    };
  }

  /** Gives the finding for the changes that are left open. The groups of `likely` instructions go first. */
  async #prove(likely: readonly InstructionSubject[]): Promise<Finding> {
    const comparison = this.#comparison;
    const { settings } = comparison;
    const order = [...new Set([...likely.map(({ mnemonic }) => mnemonic), ...this.#names])];
    const rank = (group: readonly InstructionSubject[]): number =>
      Math.min(...group.map(({ mnemonic }) => order.indexOf(mnemonic)));
    const built = termsBuilt();
    const proved = new Set<string>();
    const [methods, notes] = [[] as Method[], new Set<string>()];
    again: while (this.#open.size > 0) {
      const candidates = this.#candidatesWith([...this.#open]);
      const subjects = order.flatMap((name) => candidates.subjectFor(name) ?? []);
      const groups = grouped(subjects.filter(({ name }) => !proved.has(name))).toSorted(
        (one, other) => rank(one) - rank(other),
      );
      comparison.expect(groups.length);
      for (const group of groups) {
        const [first] = group;
        if (!first) continue;
        if (termsBuilt() - built > MOST_TERMS && !comparison.isThorough)
          return this.#partly(
            [...proved],
            subjects,
            `--thorough goes on with the rest, and --only ${first.name} with one`,
          );
        comparison.begin(first.name);
        const proof = await proveTogether(
          group.map((subject) => questionOf(subject, new Search(subject, settings.seed))),
          settings,
        );
        if (proof.kind === "proved") {
          methods.push(proof.method);
          for (const { name } of group) proved.add(name);
          if (proof.hasDoubts) notes.add(DOUBTS);
          continue;
        }
        const { size } = this.#open;
        const subject = (proof.kind === "refuted" && group[proof.member ?? 0]) || first;
        if (proof.kind === "refuted") this.#blame(subject, [proof.point], true);
        if (proof.kind === "refuted" && this.#open.size === size)
          this.#close([...this.#open], subject, [proof.point], candidates);
        if (this.#open.size < size) {
          proved.clear();
          continue again;
        }
        const cause =
          proof.kind === "open" && [...this.#open].find(({ name }) => name === proof.cause);
        if (cause && size > 1) {
          this.findings.set(
            cause,
            this.#partly([], subjects, `for ${subject.name}, ${proof.reason}`),
          );
          this.#open.delete(cause);
          continue again;
        }
        // The same qualifiers may now give other bits.
        const [evidence] =
          rewritten(comparison, subject, { verdict: "unproven" }, []).evidence ?? [];
        if (evidence) {
          for (const change of this.#open) this.findings.set(change, differing([evidence]));
          this.#open.clear();
        }
        const reason =
          proof.kind === "open"
            ? proof.reason
            : "the sides may differ on an input that no replay could express";
        return this.#partly([...proved], subjects, `for ${subject.name}, ${reason}`);
      }
      const finding: Finding = {
        verdict: "equivalent",
        method: dearest(methods),
        notes: [
          `proved for all ${count(subjects.length, "instruction")} under the prefix`,
          ...notes,
        ],
      };
      for (const change of this.#open) this.findings.set(change, finding);
      this.#open.clear();
    }
    return { verdict: "unproven" };
  }
}
