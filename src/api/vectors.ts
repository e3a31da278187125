// The job of `vectors`.
import type { Mutant } from "../mutate/mutants.js";
import type { Coverage } from "../search/coverage.js";
import { isLacked, type Target } from "../search/reach.js";
import { Sampler } from "../search/sampler.js";
import { Values } from "../search/states.js";
import type { Solver } from "../solver/solver.js";
import type { Spec } from "../spec/model.js";
import { fail, throwIfAny } from "../text/diagnostic.js";
import { LIMITS } from "../text/limits.js";
import type { Source } from "../text/source.js";
import type { Machinery } from "../vectors/formats/bare.js";
import type { Format, Origin } from "../vectors/formats/format.js";
import { jsonlFormat } from "../vectors/formats/jsonl.js";
import { memhFormat } from "../vectors/formats/memh.js";
import { seriesFor } from "../vectors/generate/case-generator.js";
import { pinnedBy, uncheckedBy } from "../vectors/generate/choices.js";
import { ChunkWriter, type ChunkResult, type Plan } from "../vectors/generate/chunk-writer.js";
import {
  chunksOf,
  stretchOf,
  totalOf,
  type Chunk,
  type Shard,
} from "../vectors/generate/chunks.js";
import type { Unchecked } from "../vectors/generate/record.js";
import { share, type Producer } from "../vectors/generate/share.js";
import { Tally } from "../vectors/generate/tally.js";
import {
  allTargets,
  targetsNamed,
  targetsUsing,
  type NamedTarget,
} from "../vectors/generate/targets.js";
import {
  randomPrograms,
  rulesFor,
  shorterPrograms,
  type Choices,
} from "../vectors/programs/series.js";
import { shrink, type Shrinking } from "../vectors/programs/shrink.js";
import { requireRulings } from "../vectors/rulings.js";
import { reportCoverage, type CoverageReport } from "../vectors/strength/coverage-report.js";
import { reportMutation, type MutationReport } from "../vectors/strength/mutation-report.js";
import { Prover, type Proof } from "../vectors/strength/prover.js";
import { Scope } from "../vectors/strength/scope.js";
import { readVector, type VectorData } from "../vectors/vector.js";
import { ownNames, specHash, type SpecFiles } from "./spec-files.js";
import { verify } from "./verify.js";

export interface VectorsOptions {
  readonly seed?: number;
  readonly count?: number;
  /** Each vector is then a random program of about this many instructions. */
  readonly length?: number;
  readonly shard?: Shard;
  readonly set?: readonly string[];
  readonly ignore?: readonly string[];
  readonly excludeRuling?: readonly string[];
  readonly coverage?: boolean;
  readonly mutate?: boolean;
  readonly minimise?: boolean;
}

export interface VectorsJob extends VectorsOptions {
  readonly spec: Spec;
  readonly files: SpecFiles;
  /** With none, every instruction that runs code from the user's own files, or else every one. */
  readonly mnemonics: readonly string[];
  /** JSON Lines by default. A template makes a self-checking program. */
  readonly format?: "memh" | { readonly template: Source; readonly machinery?: Machinery };
  /** Programs, and what a core made of them. The set is then shorter versions of those that it failed. */
  readonly shrink?: {
    readonly vectors: Iterable<VectorData>;
    readonly results: Iterable<VectorData>;
  };
  /** Whether the result is to have `reached`, even if no report is asked for. */
  readonly isMeasured?: boolean;
  /** Without one, branches that random cases miss stay missed, and there are no reports. */
  readonly solver?: Solver;
}

/** Takes the next text of each of a format's files. */
export type Write = (texts: readonly (string | Uint8Array)[]) => void;

/** Another thread, which has the same plan. */
export interface Helper extends Producer<Chunk, ChunkResult> {
  /** Asks whether the mutant at a position in the plan's scope is equivalent. */
  prove(mutant: number): Promise<Proof>;
}

/** Where a set goes, and who helps to make it. */
export interface VectorsHost {
  /** Opens the format's files, or its only one, and calls `make` once to fill them. */
  output(names: Format["files"], make: (write: Write) => Promise<Tally>): Promise<Tally>;
  readonly threads?: {
    readonly helpers: readonly Helper[];
    readonly onlyDeals: boolean;
    readonly listen: () => Promise<unknown>;
  };
  readonly onProgress?: (done: number, total: number, mnemonic: string) => void;
  /** The set is written, and the solver is now asked about what it missed. */
  readonly onProving?: () => void;
}

/** What `--json` prints, apart from the vectors. */
export interface VectorsSummary {
  readonly total: number;
  /** How many were left out, by the reason. */
  readonly leftOut: Readonly<Record<string, number>>;
  readonly origin: Origin;
  readonly coverage?: CoverageReport;
  readonly mutation?: MutationReport;
  readonly shrunk?: readonly Omit<Shrinking, "trials">[];
}

export interface VectorsResult {
  readonly summary: VectorsSummary;
  readonly tally: Tally;
  readonly reached: Coverage | undefined;
}

/** Each thread makes the same plan for itself. */
export async function planVectors(
  job: VectorsJob,
): Promise<Plan & Pick<VectorsSummary, "origin" | "shrunk">> {
  const { spec, files, mnemonics, format, seed = 1, excludeRuling = [] } = job;
  const own = ownNames(files);
  // What a core lacks only traps, which a self-checking program cannot show.
  const isWanted = (target: Target): boolean =>
    (typeof format !== "object" && job.length === undefined) || !isLacked(spec, target);
  const targets =
    mnemonics.length > 0
      ? targetsNamed(spec, mnemonics)
      : (own.size > 0 ? targetsUsing(spec, own) : allTargets(spec)).filter(isWanted);
  if (targets.length === 0)
    fail(
      "usage",
      "no instruction runs any code from the specs that were given",
      undefined,
      "name some mnemonics",
    );
  requireRulings(spec, excludeRuling);
  const unchecked = uncheckedBy(spec, job.ignore ?? []);
  const origin = {
    version: files.version,
    seed,
    spec: await specHash(files),
    ...(spec.revision !== undefined && { revision: spec.revision }),
  };
  const isMeasured = job.isMeasured || job.coverage || job.mutate || job.minimise;
  const choices = {
    spec,
    seed,
    pinned: pinnedBy(spec, job.set ?? []),
    unchecked,
    excludedRulings: excludeRuling,
  };
  return {
    ...choices,
    ...seriesOf(job, targets, choices),
    targets,
    origin,
    format: await formatOf(job, origin, unchecked),
    scope: isMeasured ? new Scope(spec, targets, own) : undefined,
    mutates: job.mutate,
    minimises: job.minimise,
    solver: job.solver,
  };
}

function seriesOf(
  job: VectorsJob,
  targets: readonly NamedTarget[],
  choices: Choices,
): Pick<Plan, "series"> & Pick<VectorsSummary, "shrunk"> {
  const { spec, seed, pinned } = choices;
  const { count = 200, length, shrink: given } = job;
  if ((given ?? length) !== undefined && (job.mutate || job.minimise))
    fail("usage", "--mutate and --minimise are for single instructions, and not for programs");
  if (given) {
    const written = [...given.vectors];
    const { failures } = verify({
      load: () => spec,
      revision: spec.revision,
      vectors: written,
      results: given.results,
    });
    throwIfAny(failures.flatMap(({ diagnostics }) => diagnostics.slice(0, 1)).slice(0, 1));
    if (failures.length === 0)
      fail("no-vectors", "no program fails, so there is nothing to cut down");
    const all = shrink(
      rulesFor(choices),
      written.map(readVector),
      new Set(failures.map(({ name }) => name)),
    );
    return {
      series: all.map(shorterPrograms),
      shrunk: all.map(({ trials: _trials, ...rest }) => rest),
    };
  }
  if (length !== undefined && length > LIMITS.programLength)
    fail("limit", `a program has at most ${LIMITS.programLength} instructions`);
  if (length !== undefined) return { series: [randomPrograms(choices, targets, length, count)] };
  const values = new Values(spec, seed);
  return {
    series: targets.map((target) =>
      seriesFor(target, count, seed, () => new Sampler(values, target, pinned)),
    ),
  };
}

async function formatOf(
  { spec, format }: VectorsJob,
  origin: Origin,
  unchecked: Unchecked,
): Promise<Format> {
  if (typeof format !== "object")
    return (format === "memh" ? memhFormat : jsonlFormat)(spec, origin, unchecked);
  const { template, machinery } = format;
  return machinery
    ? (await import("../vectors/formats/bare.js")).bareFormat(
        spec,
        origin,
        unchecked,
        template,
        machinery,
      )
    : (await import("../vectors/formats/asm.js")).asmFormat(spec, origin, unchecked, template);
}

export async function vectors(job: VectorsJob, host: VectorsHost): Promise<VectorsResult> {
  const plan = await planVectors(job);
  const { spec, targets, series, format, scope, solver, origin, shrunk } = plan;
  const { shard = { index: 1, parts: 1 } } = job;
  const tally = await host.output(format.files, async (write) => {
    const [[first, end], made] = [stretchOf(totalOf(series), shard), new Tally(plan)];
    const producers = { own: new ChunkWriter(plan), helpers: [], ...host.threads };
    let done = 0;
    write(format.begin());
    host.onProgress?.(done, end - first, "");
    // A first block starts with a search. That is long, and each thread must compile its code for itself.
    for await (const result of share(
      chunksOf(series, shard),
      producers,
      ({ block }) => block > 0,
    )) {
      const { from, to } = result.chunk;
      const name = series[result.chunk.series]?.name ?? "";
      if (made.broken.has(name)) continue;
      write(result.texts);
      await made.add(result);
      host.onProgress?.((done += to - from), end - first, name);
    }
    write(format.end(made.uses));
    return made;
  });
  const { written: total, coverage: reached, open, caught } = tally;
  const summary = {
    total,
    leftOut: Object.fromEntries(tally.leftOut),
    origin,
    ...(shrunk && { shrunk }),
  };
  if (!scope || !reached || !solver) return { summary, tally, reached };
  host.onProving?.();
  const prover = new Prover(spec, targets, solver);
  const reports = {
    ...(job.coverage && { coverage: await reportCoverage(scope, reached, open, prover) }),
    ...(job.mutate && {
      mutation: reportMutation(
        scope,
        reached,
        caught,
        await proveMissed(scope, caught, prover, host),
      ),
    }),
  };
  return { summary: { ...summary, ...reports }, tally, reached };
}

/** What can be proved of each mutant that is not caught, by its position. */
async function proveMissed(
  { mutants }: Scope,
  caught: ReadonlySet<number>,
  prover: Prover,
  { threads, onProgress }: VectorsHost,
): Promise<Map<number, Proof>> {
  const missed = [...mutants.entries()].filter(([position]) => !caught.has(position));
  const results = share<[number, Mutant], Proof>(missed.values(), {
    own: { make: ([, mutant]) => prover.equivalent(mutant) },
    helpers: (threads?.helpers ?? []).map((each) => ({ make: ([at]) => each.prove(at) })),
    onlyDeals: threads?.onlyDeals,
    listen: threads?.listen,
  });
  const proofs = new Map<number, Proof>();
  for (const [position] of missed) {
    onProgress?.(proofs.size, missed.length, "mutants that were missed");
    const { done, value } = await results.next();
    if (!done) proofs.set(position, value);
  }
  return proofs;
}

/** A set that is small enough to be held as one text. */
export async function vectorsAsText(job: VectorsJob): Promise<VectorsResult & { text: string }> {
  const pieces: string[] = [];
  const write: Write = ([text = ""]) =>
    void pieces.push(typeof text === "string" ? text : new TextDecoder().decode(text));
  const result = await vectors(job, { output: (_, make) => make(write) });
  return { ...result, text: pieces.join("") };
}
