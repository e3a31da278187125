import { resolve } from "node:path";
import type { CheckInputs } from "../api/check.js";
import { isPseudocodeFile } from "../spec/file-kinds.js";
import { EMPTY_SPEC } from "../spec/layer.js";
import { fail } from "../text/diagnostic.js";
import type { Source } from "../text/source.js";
import { bundledLayers, bundledSpec } from "./bundled.js";
import { readSource } from "./files.js";
import { specLayers } from "./load-spec.js";
import type { SpecChoice } from "./loaded.js";

/**
 * With nothing named, the chosen specs are checked, and with none of those the bundled ones. Of a
 * folder with revisions, the chosen one is checked over those before it.
 */
export function checkInputs(
  named: readonly (string | Source)[],
  { spec: specs = [], bundled, revision }: SpecChoice,
): CheckInputs {
  const beneath = bundled ? bundledSpec(revision) : EMPTY_SPEC;
  if (named.length === 0 && specs.length === 0) {
    if (!bundled)
      fail("usage", "there is nothing to check", undefined, "name a page, a YAML file or a folder");
    const layers = bundledLayers(revision);
    return { beneath: EMPTY_SPEC, layers: layers.slice(0, -1), sources: layers.at(-1) ?? [] };
  }
  const [under, checked] = named.length > 0 ? [specs, named] : [[], specs];
  const stacks = checked.map((each) => {
    if (typeof each !== "string") return [[each]];
    return isPseudocodeFile(each) ? [[readSource(each)]] : specLayers(each, revision);
  });
  const sources = new Map(
    stacks.flatMap((stack) => stack.at(-1) ?? []).map((source) => [resolve(source.name), source]),
  );
  const layers = [
    ...under.flatMap((path) => specLayers(path, revision)),
    ...stacks.flatMap((stack) => stack.slice(0, -1)),
  ].map((files) => files.filter(({ name }) => !sources.has(resolve(name))));
  return { beneath, layers, sources: [...sources.values()] };
}
