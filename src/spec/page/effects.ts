import { snippetText } from "../../text/source.js";
import type { Instruction, Spec } from "../model.js";
import { deriveRoles } from "../roles.js";
import type { PageDefinition } from "./definitions.js";
import { isMark } from "./spelling.js";

/** The effects that a definition asks for: by a flag, by its name's ending, or as registers altered. */
export function impliedEffects(
  spec: Spec,
  instruction: Instruction,
  { altered, pattern }: Pick<PageDefinition, "altered" | "pattern">,
): string[] {
  const { fields, constants } = instruction;
  const [result] = deriveRoles(spec, instruction).results;
  const file = fields.get(result ?? "")?.file;
  const listed = new Set(
    altered &&
      snippetText(altered)
        .replace(/\([^()]*\)/g, "")
        .match(/\w+/g),
  );
  const has = (field: string): boolean =>
    fields.has(field) ||
    constants.has(field) ||
    [...spec.suffixes].some(
      ([letters, flag]) => flag === field && isMark(letters) && pattern.endsWith(letters),
    );
  return [...spec.effects.values()]
    .filter(({ resultFile }) => resultFile !== undefined && resultFile === file)
    .filter(
      ({ field, listedAs }) => listed.has(listedAs ?? "") || (field !== undefined && has(field)),
    )
    .map(({ name }) => name);
}
