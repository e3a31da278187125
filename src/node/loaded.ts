// What the jobs need to know of the files that a spec was loaded from.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import type { SpecFiles } from "../api/spec-files.js";
import type { Spec } from "../spec/model.js";
import { fail } from "../text/diagnostic.js";
import type { Source } from "../text/source.js";
import { boardFiles } from "./boards.js";
import { bundledRevisions, bundledSources, bundledSpec } from "./bundled.js";
import { readSource } from "./files.js";
import { specSources } from "./load-spec.js";
import { packageVersion, ROOT } from "./package.js";

/** Which specs to load, as the command line says it. */
export interface SpecChoice {
  readonly spec?: readonly string[];
  readonly revision?: string;
  readonly profile?: string;
  readonly board?: string;
  readonly bundled: boolean;
}

/** Standard input has been read already, and comes back empty. */
export function specFilesOf(choice: SpecChoice): SpecFiles {
  const { spec = [], revision, profile, board, bundled } = choice;
  const files = board === undefined ? undefined : boardFiles(board);
  return {
    version: packageVersion(),
    beneath: [
      ...(bundled ? [bundledSources(revision), ...(files?.bundled ?? [])].flat() : []),
      ...(files?.own ?? []),
    ],
    own: spec.flatMap((path) => specSources(path, revision)),
    profile: profile === undefined ? undefined : readSource(profile),
  };
}

/** The chosen specs at any revision that a vector records. Each is loaded once, when first needed. */
export function byRevision(
  choice: SpecChoice,
  load: (choice: SpecChoice) => Spec,
): (revision?: string) => Spec {
  const { spec: paths = [], profile, bundled } = choice;
  const loaded = new Map<string | undefined, Spec>();
  const specAt = (revision = choice.revision): Spec => {
    const key = revision ?? (bundled ? bundledSpec().revision : undefined);
    const known = loaded.get(key);
    if (known) return known;
    // The user's own specs may declare that revision, or none, and then they serve as they are.
    const mayBeOwn =
      revision !== choice.revision && !(bundled && bundledRevisions().includes(revision ?? ""));
    if (mayBeOwn && (specAt().revision ?? revision) === revision) return specAt();
    if (loaded.size > 0 && [...paths, profile].includes("-"))
      fail("usage", "these vectors need the specs twice, so none can come from standard input");
    const spec = load({ ...choice, revision });
    loaded.set(key, spec);
    return spec;
  };
  return specAt;
}

export function packagedFile(name: string): Source {
  return { name, text: readFileSync(join(ROOT, name), "utf8") };
}
