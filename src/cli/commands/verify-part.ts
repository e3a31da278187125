// One thread's part of `verify`. What it finds is plain data, so that it can be sent to another.
import { statSync } from "node:fs";
import { verify, type VerifyJob } from "../../api/verify.js";
import { readSource, touching } from "../../node/files.js";
import { specSources } from "../../node/load-spec.js";
import { byRevision } from "../../node/loaded.js";
import { isPage, isYaml } from "../../spec/file-kinds.js";
import type { Spec } from "../../spec/model.js";
import type { Diagnostic } from "../../text/diagnostic.js";
import { positionOf, textOf } from "../../text/source.js";
import { uniquelyNamed } from "../../vectors/names.js";
import { isInShard, type Shard } from "../../vectors/shard.js";
import type { VectorData } from "../../vectors/vector.js";
import {
  examplesOf,
  verificationJson,
  type Failure,
  type VerificationJson,
} from "../../vectors/verify.js";
import { workedExamples } from "../../vectors/worked.js";
import { specFor, type CommonOptions } from "../common.js";
import type { Terminal } from "../terminal.js";
import { formatFailure } from "./verify-failure.js";
import { linesIn } from "./verify-lines.js";

export interface Part {
  readonly files: readonly string[];
  readonly options: CommonOptions &
    Pick<VerifyJob, "engine" | "excludeRuling"> & { readonly results?: string };
  readonly shard: Shard;
}

/** The number of a vector's file, and its line there. */
export type Order = readonly [file: number, line: number];

export interface Finding extends Pick<Failure, "madeFrom" | "revision"> {
  readonly order: Order;
  readonly text: string;
  readonly json: VerificationJson["failures"][number];
}

export interface Findings {
  /** The vectors of all shards. */
  readonly offered: number;
  readonly total: number;
  readonly passedOver: number;
  readonly failures: readonly Finding[];
}

export interface Listeners extends Pick<VerifyJob, "watch"> {
  /** Hears each distinct warning once. */
  readonly onWarning: (warning: Diagnostic) => void;
  /** Hears how many more bytes of the files have been dealt with. */
  readonly onRead: (bytes: number) => void;
}

/** More failures than this are counted and not shown. `--json` has them all. */
export const MOST_SHOWN = 50;

export function verifyPart(
  { files, options, shard }: Part,
  terminal: Terminal,
  { watch, onWarning, onRead }: Listeners,
): Findings {
  const { results, engine, revision, excludeRuling } = options;
  const load = byRevision(options, (choice) => specFor(choice, terminal));
  const warned = new Set<string>();
  let offered = 0;
  function* own(all: Iterable<VectorData>): Generator<VectorData> {
    for (const written of all) {
      offered++;
      if (isInShard(written, shard)) yield written;
    }
  }
  function* vectors(): Generator<VectorData> {
    if (files.length === 0) yield* own(ownExamples(load(revision), options));
    for (const file of files) {
      if (isYaml(file))
        yield* own(examplesOf(load(revision)).filter(({ span }) => span?.source.name === file));
      else if (isPage(file)) yield* own(workedExamples(load(revision), readSource(file)));
      else yield* uniquelyNamed(own(linesIn(file, onRead)));
    }
  }
  const verification = verify({
    load,
    revision,
    vectors: vectors(),
    results: results === undefined ? undefined : resultsIn(results, shard),
    isShard: shard.parts > 1,
    excludeRuling,
    engine,
    onWarning(warning) {
      if (!warned.has(warning.message)) onWarning(warning);
      warned.add(warning.message);
    },
    watch,
  });
  for (const note of verification.notes ?? []) terminal.err(`note: ${note}\n`);
  const failures = verificationJson(verification).failures.flatMap((json, at): Finding[] => {
    const failure = verification.failures[at];
    if (!failure) return [];
    const { span, madeFrom } = failure;
    const order = span
      ? ([files.indexOf(span.source.name), positionOf(span).line] as const)
      : ([0, 0] as const);
    return [
      {
        order,
        text: at < MOST_SHOWN ? formatFailure(failure) : "",
        json,
        madeFrom,
        revision: failure.revision,
      },
    ];
  });
  return { offered, total: verification.total, passedOver: verification.passedOver.size, failures };
}

/** Every shard needs the line in which a bare machine lists what it ran. */
function* resultsIn(path: string, shard: Shard): Generator<VectorData> {
  for (const line of linesIn(path))
    if (isInShard(line, shard) || (line.span && textOf(line.span).includes('"ran":'))) yield line;
}

function ownExamples(spec: Spec, { spec: paths = [], revision }: CommonOptions): VectorData[] {
  const pages = paths
    .flatMap((path) => specSources(path, revision))
    .filter(({ name }) => isPage(name));
  return [...examplesOf(spec), ...pages.flatMap((page) => workedExamples(spec, page))];
}

/** Undefined for one that can be read only once, such as a pipe. */
export function sizeOf(path: string): number | undefined {
  const stats = path === "-" ? undefined : touching(path, "read", () => statSync(path));
  return stats?.isFile() ? stats.size : undefined;
}
