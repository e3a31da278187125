import type { Spec } from "../spec/model.js";
import { withProfile } from "../spec/yaml/core-profile.js";
import { boardFiles } from "./boards.js";
import { readSource } from "./files.js";
import { loadLayers } from "./load-spec.js";
import type { SpecChoice } from "./loaded.js";

/**
 * The processor of a spec that was loaded on a board, without the machine around it. A vector holds no
 * MSR and takes no interrupt, but it follows what the board's own functions say, such as its cache block.
 */
export function coreOf(
  whole: Spec,
  { spec: paths = [], bundled, revision, profile, board }: SpecChoice,
): Spec {
  if (board === undefined) return whole;
  const { spec: plain } = loadLayers(paths, bundled, revision);
  const [machine = []] = boardFiles(board).bundled;
  const own = [...whole.functions].filter(
    ([, { span }]) => !machine.some(({ name }) => name === span.source.name),
  );
  const spec = { ...plain, functions: new Map([...plain.functions, ...own]) };
  return profile === undefined ? spec : withProfile(spec, readSource(profile));
}
