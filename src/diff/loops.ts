// Compares instructions under a prefix, where what the prefix does has changed. There are too many
// to try each in full, so one of each kind is sampled, and those that enter changed code go on.
import { Trap } from "../machine/trap.js";
import { profileOf } from "../prefix/profile.js";
import type { Instruction, Prefix } from "../spec/model.js";
import { rolesOf } from "../spec/roles.js";
import { parseExpression } from "../syntax/parse.js";
import { allExpressions } from "../syntax/walk.js";
import { attempt, type Diagnostic } from "../text/diagnostic.js";
import type { Snippet } from "../text/source.js";
import { isEnough, subjectWithOnly } from "./blame.js";
import type { Change } from "./changes.js";
import { absence, snippetsOf, type Comparison } from "./comparison.js";
import type { Evidence } from "./evidence.js";
import { areAlike, areVerbatim, wordsOf } from "./fingerprint.js";
import { namesOf, rewritten, type InstructionResult } from "./instructions.js";
import { climb, type Finding } from "./ladder.js";
import { both, complete, otherThan, SIDES, type Pair, type SideName } from "./pair.js";
import { noting } from "./result.js";
import { Search } from "./search.js";
import { InstructionSubject } from "./subject/instruction.js";

/** Samples for each kind of instruction, in each round of the survey. */
const SURVEY = [8, 24];
/** Samples before a proof and after it, for an instruction that is compared in full. */
const SAMPLES: [number, number] = [300, 300];
/** The instructions that are compared in full for each change. */
const MOST_EACH = 2;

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
  const [results, blamed] = [[] as InstructionResult[], new Map<Change, readonly Evidence[]>()];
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

interface Candidate {
  readonly instructions: Pair<Instruction>;
  readonly subject: InstructionSubject;
}

class Loops {
  readonly results = new Map<string, InstructionResult>();
  readonly blamed = new Map<Change, readonly Evidence[]>();
  readonly #comparison: Comparison;
  readonly #prefixes: Pair<Prefix>;
  readonly #changes: readonly Change[];
  /** Instructions that differ with no prefix, and so would tell nothing about it. */
  readonly #unsound: ReadonlySet<string>;

  constructor(
    comparison: Comparison,
    prefixes: Pair<Prefix>,
    compared: readonly InstructionResult[],
  ) {
    this.#comparison = comparison;
    this.#prefixes = prefixes;
    this.#changes = comparison.changes.behindPrefix(prefixes).filter(({ part, name }) => {
      const code = both((side) => snippetsOf(comparison.specs[side].functions.get(name)?.body));
      return part !== "functions" || !comparison.lacking(code);
    });
    this.#unsound = new Set(
      compared.filter(({ verdict }) => verdict !== "equivalent").map(({ name }) => name),
    );
    for (const change of this.#changes) this.blamed.set(change, []);
  }

  async compare(): Promise<void> {
    const comparison = this.#comparison;
    const { specs } = comparison;
    const all = [...specs.new.instructions.keys()].flatMap((name) => {
      const pair = complete(both((side) => specs[side].instructions.get(name)));
      const isBroken = SIDES.some((side) => specs[side].broken.has(name));
      return pair && !isBroken ? [pair] : [];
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
    const changes = this.#changes.filter(({ name }) => comparison.isWanted(name));
    if (changes.length > 0) await this.#survey(plain, changes);
    if (comparison.isNarrowed && this.#changes.length > 0)
      await this.#survey(plain.filter(isWanted), this.#changes);
    for (const pair of plain.filter(isAsked)) {
      const candidate = this.#candidate(pair);
      if (candidate && !this.results.has(candidate.subject.name)) await this.#inFull(candidate);
    }
  }

  #record(name: string, finding: Finding, about: Partial<InstructionResult> = {}): void {
    const known = this.results.get(name);
    if (known?.verdict === "different") return;
    const spans = both(() => undefined);
    this.results.set(name, { name, kind: "instruction", spans, behind: [], ...about, ...finding });
  }

  async #compareOwnLoop(instructions: Pair<Instruction>): Promise<void> {
    const comparison = this.#comparison;
    const { specs, changes } = comparison;
    const { name, onlyUnder } = instructions.new;
    // One that exists only under the prefix has been compared as an instruction.
    if (onlyUnder !== undefined && instructions.old.onlyUnder !== undefined) return;
    const loops = both((side) => specs[side].vectorForms.get(name));
    const behind = changes.behind(loops.old, loops.new);
    const about = { spans: both((side) => loops[side]?.span), behind };
    const label = this.#prefixes.new.name + name;
    const lacking = SIDES.find((side) => !loops[side]);
    const isSame = behind.length + this.#changes.length === 0 && changes.isSameInstruction(name);
    if (lacking && !comparison.isAgainstBundled) this.#record(label, absence(lacking), about);
    else if (isSame && areAlike(loops.old, loops.new)) {
      const isUntouched = areVerbatim(loops.old, loops.new);
      this.#record(
        label,
        { verdict: "equivalent", method: "identical" },
        { ...about, isUntouched },
      );
    } else {
      const candidate = this.#candidate(instructions);
      const notes = [`${name} cannot take the prefix on either side`];
      if (candidate) await this.#inFull(candidate, undefined, about);
      else this.#record(label, { verdict: "not-compared", notes }, about);
    }
  }

  /** Undefined if the instruction takes the prefix on neither side. */
  #candidate(instructions: Pair<Instruction>): Candidate | undefined {
    const { specs, settings } = this.#comparison;
    const prefixes = this.#prefixes;
    if (SIDES.every((side) => this.#profile(side, instructions) === undefined)) return undefined;
    const subject = new InstructionSubject({ specs, instructions, prefixes }, settings.values);
    return { instructions, subject };
  }

  #profile(side: SideName, instructions: Pair<Instruction>): string | undefined {
    const spec = this.#comparison.specs[side];
    const faults: Diagnostic[] = [];
    const profile = attempt(faults, () =>
      profileOf(spec, this.#prefixes[side], instructions[side]),
    );
    return profile instanceof Trap ? undefined : (profile?.name ?? faults[0]?.code);
  }

  /** One instruction of each kind, the commonest kinds first. */
  #representatives(all: readonly Pair<Instruction>[]): Pair<Instruction>[] {
    const { specs } = this.#comparison;
    const kinds = new Map<string, Pair<Instruction>[]>();
    for (const pair of all) {
      const facts = SIDES.map((side) => {
        const { name, fields, effects, body } = pair[side];
        const { sources, results } = rolesOf(specs[side], pair[side]);
        const files = [sources, results].map((names) =>
          names.map((each) => fields.get(each)?.file),
        );
        const traits = [...specs[side].traits].filter(([, names]) => names.includes(name));
        const uses = ["MEM", "NIA"].map((word) => wordsOf(body).has(word));
        return [this.#profile(side, pair), files, effects, uses, traits.map(([trait]) => trait)];
      });
      const key = JSON.stringify(facts);
      kinds.set(key, [...(kinds.get(key) ?? []), pair]);
    }
    const cost = ({ new: { name } }: Pair<Instruction>): number =>
      name.length + (this.#unsound.has(name) ? 100 : 0);
    return [...kinds.values()]
      .toSorted((one, other) => other.length - one.length)
      .flatMap((members) => members.toSorted((one, other) => cost(one) - cost(other)).slice(0, 1));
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

  /** The instructions that a change singles out, as a link's `when` or a trait's list does. */
  #namedBy(change: Change, all: readonly Pair<Instruction>[]): Pair<Instruction>[] {
    const { specs } = this.#comparison;
    if (change.part === "traits") {
      const lists = both((side) => specs[side].traits.get(change.name) ?? []);
      return all.filter(
        ({ new: { name } }) => lists.old.includes(name) !== lists.new.includes(name),
      );
    }
    const links = SIDES.flatMap(
      (side) => specs[side].functions.get(change.name)?.body.takeovers ?? [],
    );
    const texts = links
      .flatMap(
        ({ link: { when } }) =>
          (when && attempt([], () => allExpressions(parseExpression(when)))) ?? [],
      )
      .flatMap((expression) => (expression.kind === "text" ? expression.text : []));
    return all.filter((pair) => texts.includes(pair.new.name));
  }

  async #survey(all: readonly Pair<Instruction>[], changes: readonly Change[]): Promise<void> {
    const { settings } = this.#comparison;
    const tried = new Map(changes.map((change) => [change, 0]));
    const pursue = async (candidate: Candidate, change: Change, search?: Search): Promise<void> => {
      tried.set(change, (tried.get(change) ?? 0) + 1);
      await this.#inFull(candidate, change, {}, search);
    };
    for (const change of changes) {
      const named = this.#namedBy(change, all).flatMap((pair) => this.#candidate(pair) ?? []);
      for (const candidate of named.slice(0, 2 * MOST_EACH)) await pursue(candidate, change);
      if (named.length > 0) tried.set(change, MOST_EACH);
    }
    const open = (): Change[] =>
      changes.filter(
        (each) => !this.blamed.get(each)?.length && (tried.get(each) ?? 0) < MOST_EACH,
      );
    if (open().length === 0) return;
    const candidates = this.#representatives(all).flatMap((pair) => this.#candidate(pair) ?? []);
    const done = new Set<string>();
    this.#comparison.expect(candidates.length * SURVEY.length);
    for (const [round, amount] of SURVEY.entries()) {
      for (const candidate of candidates) {
        const { subject } = candidate;
        this.#comparison.begin(subject.name);
        if (open().length === 0) continue;
        const search = new Search(
          subject,
          settings.seed + round,
          open().flatMap((each) => this.#codeOf(each)),
        );
        search.sample(candidates.length > 8 ? amount : 16 * amount);
        for (const change of open()) {
          const key = `${subject.name} ${change.part} ${change.name}`;
          const isReached =
            search.hasEntered(this.#codeOf(change)) || this.#blames(candidate, change, search);
          if (!isReached || done.has(key)) continue;
          done.add(key);
          await pursue(candidate, change, search);
        }
      }
    }
  }

  /** Some code runs while a prefix is read, where nothing sees it. Only its effect shows. */
  #blames({ instructions }: Candidate, change: Change, { suspects }: Search): boolean {
    const points = [...suspects.values()].flat().map(({ point }) => point);
    const alone =
      points.length > 0 &&
      subjectWithOnly(this.#comparison, change, instructions.new.name, this.#prefixes.old);
    return !!alone && points.some((point) => isEnough(alone, point, this.#changes.length === 1));
  }

  /** With a change, only the differences that that one makes are counted to it. */
  async #inFull(
    { instructions, subject }: Candidate,
    change?: Change,
    about: Partial<InstructionResult> = {},
    survey?: Search,
  ): Promise<void> {
    const comparison = this.#comparison;
    const { settings } = comparison;
    comparison.expect(1);
    comparison.begin(subject.name);
    const alone =
      change && subjectWithOnly(comparison, change, instructions.new.name, this.#prefixes.old);
    const search = new Search(subject, settings.seed, change && this.#codeOf(change), survey);
    const isOnlyChange = this.#changes.length === 1 && !this.#unsound.has(instructions.new.name);
    if (alone && !isOnlyChange) search.accepts = (point) => isEnough(alone, point, false);
    let finding = await climb(subject, settings, search, SAMPLES);
    if (change?.part === "prefixes" && finding.verdict !== "different")
      finding = rewritten(comparison, subject, finding, []);
    if (change)
      this.blamed.set(change, [...(this.blamed.get(change) ?? []), ...(finding.evidence ?? [])]);
    const behind = change ? [change] : [];
    const notes = change ? [`uses ${change.name}, changed`] : [];
    this.#record(subject.name, noting(finding, ...notes), { behind, ...about });
  }
}
