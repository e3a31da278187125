// Reads the two sides of `diff`: a path, PAGE:LINE, REV:PATH, REV:PAGE:LINE, `bundled` or `bundled@REVISION`.
import { both, type Pair } from "../text/pair.js";
import { quoted, type Loading } from "../diff/report/replay.js";
import { sideOf, type Side } from "../diff/side.js";
import { readSource } from "./files.js";
import type { Snapshot } from "./git-snapshot.js";
import { optionsFor } from "./git.js";
import { loadLayers, specSources } from "./load-spec.js";
import { type SpecChoice } from "./loaded.js";
import { isSpecFile, readSides, type SideFiles } from "./side-files.js";
import type { Spec } from "../spec/model.js";
import { withProfile } from "../spec/yaml/core-profile.js";
import { fail } from "../text/diagnostic.js";
import type { Source } from "../text/source.js";

const BUNDLED = /^bundled(?:@(.+))?$/;

export interface LoadedSide extends Side {
  readonly loading: Loading;
}

/** Only `diff` reads from git, so a replay first unpacks the revision. */
function unpacking({ inside, parts }: Snapshot): string {
  const archives = parts.map(({ tree }) => {
    const { commit, prefix } = tree;
    const words = [
      ...optionsFor(tree),
      "archive",
      ...(prefix ? [`--prefix=${prefix}`] : []),
      commit,
      inside.slice(prefix.length) || ".",
    ];
    return `git -C "$(git rev-parse --show-toplevel)" ${words.map(quoted).join(" ")} | tar -xC "$d" &&`;
  });
  return ["d=$(mktemp -d) &&", ...archives].join(" ");
}

function loadSide(
  { snapshot, path, line, files, warnings }: SideFiles,
  beneath: Spec,
  given: readonly Source[],
  flags: readonly string[],
): LoadedSide {
  const [first] = files.values();
  const isPseudocode =
    files.size === 1 && first !== undefined && !isSpecFile(first.name) && path !== "-";
  if (line !== undefined && (!first || files.size > 1))
    fail("usage", `${path} is a folder, so it has no line ${line}`);
  const side = sideOf(beneath, isPseudocode ? new Map() : files, given);
  const focus = first && (isPseudocode || line !== undefined) ? { source: first, line } : undefined;
  const fileOf = (name: string, suffix: string): string =>
    snapshot && name.startsWith(`${snapshot.revision}:`)
      ? `"$d"/${quoted(name.slice(snapshot.revision.length + 1) + suffix)}`
      : quoted(name + suffix);
  const folder = snapshot ? `"$d"/${quoted(snapshot.inside || ".")}` : quoted(path);
  const own = isPseudocode || !first ? [] : ["--spec", folder];
  const before = snapshot && first && unpacking(snapshot);
  const messages = [...warnings, ...side.messages];
  return {
    ...side,
    messages,
    focus,
    loading: { spec: side.spec, before, flags: [...flags, ...own], fileOf },
  };
}

/** `load` gives the specs beneath the sides, with no profile. */
export function loadSides(
  names: Pair<string>,
  choice: SpecChoice,
  load: (choice: SpecChoice) => Spec,
): Pair<LoadedSide> {
  if (names.old === "-" && names.new === "-") fail("usage", "only one side can be standard input");
  const { spec: paths = [], profile, bundled } = choice;
  const beneath = load({ ...choice, profile: undefined });
  const given = paths.flatMap((path) => specSources(path));
  const flagsAt = (revision: string | undefined): string[] => [
    ...(revision === undefined ? [] : ["--revision", quoted(revision)]),
    ...paths.flatMap((path) => ["--spec", quoted(path)]),
    ...(profile === undefined ? [] : ["--profile", quoted(profile)]),
  ];
  const read = readSides(both((name) => (BUNDLED.test(names[name]) ? undefined : names[name])));
  return both((name) => {
    const revision = BUNDLED.exec(names[name])?.[1] ?? choice.revision;
    const flags = flagsAt(revision);
    const side: LoadedSide =
      read[name] === undefined
        ? {
            spec:
              bundled && revision === choice.revision
                ? beneath
                : loadLayers(paths, true, revision).spec,
            isBundled: true,
            files: new Map(),
            messages: [],
            loading: { spec: beneath, flags, fileOf: (file, suffix) => quoted(file + suffix) },
          }
        : loadSide(read[name], beneath, given, bundled ? flags : ["--no-bundled", ...flags]);
    return profile === undefined
      ? side
      : { ...side, spec: withProfile(side.spec, readSource(profile)) };
  });
}
