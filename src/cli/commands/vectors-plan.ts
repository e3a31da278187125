// From a command line to a plan for vectors. Each thread does this for itself.
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { bundledSources } from "../../node/bundled.js";
import { readSource } from "../../node/files.js";
import { specSources } from "../../node/load-spec.js";
import { packageVersion, ROOT } from "../../node/package.js";
import { isLacked, type Target } from "../../search/reach.js";
import type { Solver } from "../../solver/solver.js";
import type { Spec } from "../../spec/model.js";
import { fail } from "../../text/diagnostic.js";
import type { Source } from "../../text/source.js";
import type { Format, Origin } from "../../vectors/formats/format.js";
import { jsonlFormat } from "../../vectors/formats/jsonl.js";
import { memhFormat } from "../../vectors/formats/memh.js";
import { pinnedBy, uncheckedBy } from "../../vectors/generate/choices.js";
import type { Shard } from "../../vectors/generate/chunks.js";
import type { Unchecked } from "../../vectors/generate/record.js";
import { allTargets, targetsNamed, targetsUsing } from "../../vectors/generate/targets.js";
import { DEFAULT_COUNT, DEFAULT_SEED, type Plan } from "../../vectors/generate/chunk-writer.js";
import { requireRulings } from "../../vectors/rulings.js";
import { Scope } from "../../vectors/strength/scope.js";
import type { CommonOptions } from "../common.js";

export interface CoverageOptions {
  readonly coverage?: boolean;
  readonly lcov?: string;
}

export interface VectorsOptions extends CommonOptions, CoverageOptions {
  readonly seed?: number;
  readonly count?: number;
  readonly format?: "jsonl" | "asm" | "memh";
  readonly output?: string;
  readonly jobs?: number;
  readonly shard?: Shard;
  readonly set?: readonly string[];
  readonly ignore?: readonly string[];
  readonly excludeRuling?: readonly string[];
  readonly mutate?: boolean;
  readonly minimise?: boolean;
}

const TEMPLATE = "templates/ppc64le-linux.yaml";

const packaged = (name: string): Source => ({
  name,
  text: readFileSync(join(ROOT, name), "utf8"),
});

/** The spec files that the user gave. Standard input has been read already, and comes back empty. */
export function ownSources({ spec = [] }: CommonOptions): Source[] {
  return spec.flatMap((path) => specSources(path));
}

/** A hash of what the files say, wherever they are kept and however their lines end. */
export function specHash(options: CommonOptions): string {
  const profile = options.profile === undefined ? [] : [readSource(options.profile)];
  const sources = [
    ...(options.bundled ? bundledSources() : []),
    ...ownSources(options),
    ...profile,
  ];
  const texts = sources.map(({ text }) => text.replaceAll("\r\n", "\n"));
  return createHash("sha256").update(JSON.stringify(texts)).digest("hex").slice(0, 16);
}

export function originOf(options: VectorsOptions): Origin {
  return { version: packageVersion(), seed: options.seed ?? DEFAULT_SEED, spec: specHash(options) };
}

async function formatFor(
  spec: Spec,
  options: VectorsOptions,
  unchecked: Unchecked,
): Promise<Format> {
  const origin = originOf(options);
  if (options.format !== "asm")
    return (options.format === "memh" ? memhFormat : jsonlFormat)(spec, origin, unchecked);
  const { asmFormat } = await import("../../vectors/formats/asm.js");
  return asmFormat(spec, origin, unchecked, packaged(TEMPLATE));
}

export async function planFor(
  spec: Spec,
  mnemonics: readonly string[],
  options: VectorsOptions,
  solver: Solver,
): Promise<Plan> {
  const { coverage, lcov, mutate = false, minimise = false, excludeRuling = [] } = options;
  const own = new Set(ownSources(options).map(({ name }) => name));
  // What a core lacks only traps, which a self-checking program cannot show.
  const isWanted = (target: Target): boolean => options.format !== "asm" || !isLacked(spec, target);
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
  const unchecked = uncheckedBy(spec, options.ignore ?? []);
  return {
    spec,
    targets,
    seed: options.seed ?? DEFAULT_SEED,
    count: options.count ?? DEFAULT_COUNT,
    format: await formatFor(spec, options, unchecked),
    pinned: pinnedBy(spec, options.set ?? []),
    unchecked,
    excludedRulings: excludeRuling,
    scope:
      coverage || lcov !== undefined || mutate || minimise
        ? new Scope(spec, targets, own)
        : undefined,
    mutates: mutate,
    minimises: minimise,
    solver,
  };
}
