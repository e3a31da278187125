// What a file is, from its name or its first signs.
import type { Source } from "../text/source.js";
import { isFieldsText } from "./page/given.js";

export function isYaml(name: string): boolean {
  return /\.ya?ml$/i.test(name);
}

/** A numbered format at the top level or, in case that was forgotten, keys that only a spec has. */
const SIGNS_OF_A_SPEC = [
  /^(\{\s*)?["']?format["']?[^\S\n]*:[^\S\n]*["']?\d+["']?[^\S\n]*([,}#]|$)/m,
  /^ +pseudocode:/m,
  /^ +encoding: *\{ *form:/m,
];

/** A folder, or an editor, holds other YAML too. */
export function looksLikeSpec(text: string): boolean {
  return SIGNS_OF_A_SPEC.some((sign) => sign.test(text));
}

export function isPage(name: string): boolean {
  return /\.(md|mdwn|markdown)$/i.test(name);
}

/** Upstream's `fields.text`, or one of its opcode tables. These define nothing, but pages draw on them. */
export function isTable(name: string): boolean {
  return isFieldsText(name) || /\.csv$/i.test(name);
}

/** A file that is nothing but pseudocode. Any other name that is not YAML's is a page's. */
export function isPseudocodeFile(name: string): boolean {
  return /\.pseudo$/i.test(name);
}

/** What `--profile` takes: the subset that a core implements. */
export function isProfile({ name, text }: Source): boolean {
  return isYaml(name) && /^(lacks|skips|choices):/m.test(text);
}
