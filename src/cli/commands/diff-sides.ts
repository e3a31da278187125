// Reads the two sides of `diff`: a path, PAGE:LINE, REV:PATH, REV:PAGE:LINE or `bundled`.
import { both, type Pair } from "../../text/pair.js";
import { quoted, type Loading } from "../../diff/report/replay.js";
import { sideOf, type Side } from "../../diff/side.js";
import { readSource } from "../../node/files.js";
import type { Snapshot } from "../../node/git-snapshot.js";
import { optionsFor } from "../../node/git.js";
import { loadLayers, specSources } from "../../node/load-spec.js";
import { isSpecFile, readSides, type SideFiles } from "../../node/side-files.js";
import type { Spec } from "../../spec/model.js";
import { withProfile } from "../../spec/yaml/core-profile.js";
import { fail } from "../../text/diagnostic.js";
import type { Source } from "../../text/source.js";
import { specFor, type CommonOptions } from "../common.js";
import type { Terminal } from "../terminal.js";

const BUNDLED = "bundled";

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
  return { ...side, messages, focus, loading: { before, flags: [...flags, ...own], fileOf } };
}

export function loadSides(
  names: Pair<string>,
  options: CommonOptions,
  terminal: Terminal,
): Pair<LoadedSide> {
  if (names.old === "-" && names.new === "-") fail("usage", "only one side can be standard input");
  const { spec: paths = [], profile, bundled } = options;
  const beneath = specFor({ ...options, profile: undefined }, terminal);
  const given = paths.flatMap((path) => specSources(path));
  const flags = [
    ...paths.flatMap((path) => ["--spec", quoted(path)]),
    ...(profile === undefined ? [] : ["--profile", quoted(profile)]),
  ];
  const read = readSides(both((name) => (names[name] === BUNDLED ? undefined : names[name])));
  return both((name) => {
    const side: LoadedSide =
      read[name] === undefined
        ? {
            spec: bundled ? beneath : loadLayers(paths, true).spec,
            isBundled: true,
            files: new Map(),
            messages: [],
            loading: { flags, fileOf: (file, suffix) => quoted(file + suffix) },
          }
        : loadSide(read[name], beneath, given, bundled ? flags : ["--no-bundled", ...flags]);
    return profile === undefined
      ? side
      : { ...side, spec: withProfile(side.spec, readSource(profile)) };
  });
}
