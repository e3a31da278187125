import type { Alias, Instruction, Spec } from "../spec/model.js";
import { attempt, type Diagnostic } from "../text/diagnostic.js";
import { placeOf } from "../text/source.js";
import { commentAbove, describe, type Description, type ProfileDescription } from "./describe.js";
import { diagram } from "./diagram.js";
import type { Examples } from "./examples.js";
import { codeBlock, highlight } from "./highlight.js";
import {
  code,
  heading,
  idOf,
  link,
  markup,
  page,
  prose,
  table,
  type Content,
  type Html,
} from "./html.js";
import { vectorForm } from "./vector-form.js";

/** A longer list of aliases starts folded. */
const MOST_ALIASES = 12;

export function instructionPage(
  spec: Spec,
  instruction: Instruction,
  aliases: readonly Alias[],
  examples: Examples,
): Html {
  const { name, title } = instruction;
  const faults = [...(spec.broken.get(name) ?? [])];
  const described =
    faults.length === 0 && attempt(faults, () => describe(spec, instruction, aliases));
  const ran = instruction.examples.map((example, at) =>
    examples.show({ ...example, name: `${name}#${at + 1}` }),
  );
  return page(
    idOf("instruction", name),
    [code(name), " ", title],
    described ? definition(spec, instruction, described) : faults.map(faultNote),
    ran.length > 0 && [heading("Examples"), ran],
    described && [
      [...spec.prefixes.values()].map((prefix, at) => [
        vectorForm(spec, prefix, instruction),
        profileSection(prefix.name, described.profiles[at]),
      ]),
      aliasSection(described.aliases),
    ],
  );
}

export function faultNote({ message, span }: Diagnostic): Html {
  return markup`<p class="fault">${span && `${placeOf(span)}: `}${message}</p>`;
}

function definition(spec: Spec, instruction: Instruction, described: Description): Content {
  const { syntax, encoding, registers, pseudocode, effects } = described;
  const { name, fields, onlyUnder, body } = instruction;
  const list = (names: readonly string[]): Content =>
    names.length > 0 ? code(names.join(", ")) : "no register operand";
  return [
    spec.lacks?.instructions.has(name) && markup`<p class="fault">This core lacks it.</p>`,
    heading("Syntax", syntax.from),
    markup`<pre>${syntax.forms.map((form) => (onlyUnder ?? "") + form).join("\n")}</pre>
      <p>Reads ${list(registers.sources)}; writes ${list(registers.results)}.</p>`,
    heading(`Encoding${encoding?.form ? `, ${encoding.form}-form` : ""}`, encoding?.from),
    encoding ? diagram(encoding.fields) : prose("None yet: it runs from assembly only."),
    pseudocode.map(({ when, from, text }) => [
      heading(["Pseudocode", when && [", when ", highlight(spec, when, fields.keys())]], from),
      from === placeOf(body.code.span) && prose(commentAbove(body.code.span)),
      codeBlock(spec, text, fields.keys()),
    ]),
    effects.map((effect) => [
      heading(`Then ${effect.name}${effect.field ? `, if ${effect.field}=1` : ""}`, effect.from),
      codeBlock(spec, effect.text, fields.keys()),
    ]),
  ];
}

function profileSection(prefix: string, profile: ProfileDescription | undefined): Content {
  if (!profile) return undefined;
  const { title, name, slots, reason } = profile;
  return [
    heading([link("prefix", prefix, title), " register profile", name && [": ", name]]),
    reason !== undefined && markup`<p>None: ${reason}.</p>`,
    table(
      ["Bits", "Operand", "Role"],
      slots.map(({ bits, operand, role }) => [code(bits), code(operand), role]),
    ),
  ];
}

function aliasSection(aliases: Description["aliases"]): Content {
  const rows = table(
    ["Written", "Means"],
    aliases.map(({ syntax, is }) => [code(syntax), code(is)]),
  );
  if (!rows) return undefined;
  const folded = markup`<details><summary>All ${aliases.length}</summary>${rows}</details>`;
  return [heading("Extended mnemonics"), aliases.length > MOST_ALIASES ? folded : rows];
}
