import { fail } from "../../text/diagnostic.js";
import type { Alias, Draft } from "../model.js";
import { expandMnemonic, parseOperands, spellMnemonic, splitMnemonic } from "../signature.js";
import { entriesOf, numberIn } from "./declarations.js";
import type { YamlDocument } from "./document.js";
import type { Entry } from "./schema.js";

/** The key is the alias's syntax. `for` makes a family, putting each of its spellings in `{name}`. */
export function addAliases(
  draft: Draft,
  document: YamlDocument,
  key: string,
  entry: Entry<"aliases">,
): void {
  const span = document.keySpan("aliases", key);
  const [pattern, list] = splitMnemonic(key);
  const operands = parseOperands(list) ?? fail("invalid-spec", "these are not operands", span);
  const [target, text] = splitMnemonic(typeof entry === "string" ? entry : entry.is);
  const expansion = text === "" ? undefined : document.snippet(text, "aliases", key, "is");
  const when =
    typeof entry === "string" || entry.when === undefined
      ? undefined
      : document.snippet(entry.when, "aliases", key, "when");
  let members = [{ pattern, target, constants: new Map<string, bigint>() }];
  for (const [name, spellings] of entriesOf(typeof entry === "string" ? undefined : entry.for)) {
    members = members.flatMap((member) =>
      entriesOf(spellings).map(([spelling, values]) => ({
        pattern: member.pattern.replaceAll(`{${name}}`, spelling),
        target: member.target.replaceAll(`{${name}}`, spelling),
        constants: new Map([
          ...member.constants,
          ...entriesOf(values).map(([constant, value]) => [constant, numberIn(value)] as const),
        ]),
      })),
    );
  }
  for (const member of members) {
    for (const { text: spelt, flags } of expandMnemonic(member.pattern, draft.suffixes, span)) {
      const mnemonic = spelt.toLowerCase();
      const alias: Alias = {
        span,
        mnemonic,
        operands,
        target: spellMnemonic(member.target, draft.suffixes, flags),
        expansion,
        when,
        constants: new Map([...flags, ...member.constants]),
      };
      draft.aliases.set(mnemonic, [alias, ...(draft.aliases.get(mnemonic) ?? [])]);
    }
  }
}
