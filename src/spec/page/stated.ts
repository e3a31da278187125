import type { Encoding } from "../model.js";
import type { PageDefinition } from "./definitions.js";
import type { Unencoded } from "./encodings.js";
import type { Form } from "./fields-text.js";
import type { Opcode } from "./opcode-tables.js";

/** A definition, with all that the given files say about its word. */
export interface Stated extends PageDefinition {
  /** Its row of an encoding table on the page. */
  readonly table: Encoding | undefined;
  /** Its rows of upstream's opcode tables. */
  readonly opcodes: readonly Opcode[];
  /** The fields of the form that it names. */
  readonly formFields: Form;
  /** Says why it runs from assembly only. */
  readonly warn: (why: Unencoded) => void;
}

/** The encoding, or nothing once `warn` has been told why. */
export function usable(
  outcome: Encoding | Unencoded | undefined,
  warn: Stated["warn"],
): Encoding | undefined {
  if (!outcome || !("reason" in outcome)) return outcome;
  warn(outcome);
  return undefined;
}
