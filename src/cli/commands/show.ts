import { prefixNamedIn } from "../../asm/prefixed.js";
import { Trap } from "../../machine/trap.js";
import { profileOf } from "../../prefix/profile.js";
import { spellingsOf } from "../../spec/instructions.js";
import { layoutOf, type Segment } from "../../spec/layout.js";
import type { Alias, Instruction, Prefix, Spec } from "../../spec/model.js";
import { formatRange } from "../../spec/pieces.js";
import { rolesOf } from "../../spec/roles.js";
import { formatOperands } from "../../spec/signature.js";
import { fail, throwIfAny } from "../../text/diagnostic.js";
import { placeOf, snippetText, type Snippet } from "../../text/source.js";
import { suggest } from "../../text/suggest.js";
import { printJson, specFor, type CommonOptions } from "../common.js";
import type { Terminal } from "../terminal.js";

export function showCommand(mnemonic: string, options: CommonOptions, terminal: Terminal): number {
  const spec = specFor(options, terminal);
  const key = mnemonic.toLowerCase().slice(prefixNamedIn(spec, mnemonic)?.name.length);
  throwIfAny(spec.broken.get(key) ?? []);
  const aliases = spellingsOf(spec).has(key) ? [] : (spec.aliases.get(key) ?? []);
  const instruction =
    instructionBehind(spec, key) ??
    fail(
      "unknown-mnemonic",
      `${mnemonic} is not an instruction`,
      undefined,
      suggest(key, [...spellingsOf(spec).keys(), ...spec.aliases.keys()]),
    );
  const shown = describe(spec, instruction, aliases);
  if (options.json) printJson(terminal, shown);
  else terminal.out(format(shown));
  return 0;
}

function instructionBehind(spec: Spec, key: string): Instruction | undefined {
  const names = new Set([key]);
  for (const name of names) {
    const spelling = spellingsOf(spec).get(name);
    if (spelling) return spelling.instruction;
    for (const { target } of spec.aliases.get(name) ?? []) names.add(target.toLowerCase());
  }
  return undefined;
}

function describe(spec: Spec, instruction: Instruction, aliases: readonly Alias[]) {
  const { name, title, syntax, encoding, body } = instruction;
  const { sources, results, implicit } = rolesOf(spec, instruction);
  const code = (snippet: Snippet, when?: Snippet) => ({
    text: snippetText(snippet)
      .replace(/^\s*\n/, "")
      .trimEnd(),
    when: when && snippetText(when),
    from: placeOf(snippet.span),
  });
  const vectorForm = spec.vectorForms.get(name);
  const isReplaced = body.takeovers.some(({ link }) => !link.when);
  return {
    name,
    title,
    aliases: aliases.map((alias) => ({
      syntax: `${alias.mnemonic} ${formatOperands(alias.operands)}`.trim(),
      is:
        `${alias.target} ${alias.expansion ? snippetText(alias.expansion) : ""}`.trim() +
        [...alias.constants].map(([constant, value]) => `, ${constant}=${value}`).join(""),
      from: placeOf(alias.span),
    })),
    syntax: {
      forms: syntax.mnemonics.map(({ text }) =>
        `${text} ${formatOperands(syntax.operands)}`.trim(),
      ),
      from: placeOf(syntax.span),
    },
    encoding: encoding && {
      form: encoding.form,
      fields: layoutOf(instruction),
      from: placeOf(encoding.span),
    },
    registers: { sources, results: [...results, ...implicit.keys()] },
    profiles: [...spec.prefixes.values()].map((prefix) =>
      describeProfile(spec, prefix, instruction),
    ),
    pseudocode: [
      ...body.takeovers.map(({ block, link }) => code(block, link.when)),
      ...(isReplaced ? [] : [code(body.code)]),
      ...(vectorForm ? [{ ...code(vectorForm), when: "prefixed" }] : []),
    ],
    effects: instruction.effects
      .flatMap((effect) => spec.effects.get(effect) ?? [])
      .map((effect) => ({
        name: effect.name,
        field: effect.field && instruction.fields.has(effect.field) ? effect.field : undefined,
        ...code(effect.code),
      })),
  };
}

function describeProfile(spec: Spec, prefix: Prefix, instruction: Instruction) {
  const profile = profileOf(spec, prefix, instruction);
  const [title, from] = [prefix.title, placeOf(prefix.profile.span)];
  if (profile instanceof Trap)
    return { title, from, slots: [], reason: profile.reason ?? profile.trap };
  const [field = ""] = prefix.encoding.fields.keys();
  const slots = profile.slots.map((slot) => ({
    bits: `${field}[${formatRange(slot)}]`,
    operand: slot.name,
    role: slot.role,
  }));
  return { title, from, name: profile.name, slots };
}

function format({
  name,
  title,
  aliases,
  syntax,
  encoding,
  registers,
  profiles,
  pseudocode,
  effects,
}: ReturnType<typeof describe>): string {
  const section = (heading: string, from: string | undefined, text: string): string =>
    `${heading}${from ? `  (${from})` : ""}\n${text.replace(/^(?=.)/gm, "  ")}\n`;
  return [
    ...aliases.map((alias) => section("Alias", alias.from, `${alias.syntax}  is  ${alias.is}`)),
    `${name}${title ? `: ${title}` : ""}\n`,
    section("Syntax", syntax.from, syntax.forms.join("\n")),
    section(
      `Encoding${encoding?.form ? `, ${encoding.form}-form` : ""}`,
      encoding?.from,
      encoding ? diagram(encoding.fields) : "none yet: it runs from assembly only",
    ),
    section(
      "Registers",
      undefined,
      `reads ${registers.sources.join(", ") || "none"}; writes ${registers.results.join(", ") || "none"}`,
    ),
    ...profiles.map(({ title: heading, name: designation, slots, reason, from }) =>
      section(
        `${heading} register profile`,
        from,
        reason === undefined
          ? [
              designation,
              ...slots.map(({ bits, operand, role }) => `${bits}  ${operand}, ${role}`),
            ].join("\n")
          : `none: ${reason}`,
      ),
    ),
    ...pseudocode.map(({ when, from, text }) =>
      section(`Pseudocode${when ? `, when ${when}` : ""}`, from, text),
    ),
    ...effects.map((effect) =>
      section(
        `Then ${effect.name}${effect.field ? `, if ${effect.field}=1` : ""}`,
        effect.from,
        effect.text,
      ),
    ),
  ].join("\n");
}

function diagram(segments: readonly Segment[]): string {
  const cells = segments.map((segment) => {
    const [range, { label }] = [formatRange(segment), segment];
    return { range, label, width: Math.max(range.length, label.length) };
  });
  const row = (pick: "range" | "label"): string =>
    `│ ${cells.map((cell) => cell[pick].padEnd(cell.width)).join(" │ ")} │`;
  const rule = (left: string, middle: string, right: string): string =>
    left + cells.map(({ width }) => "─".repeat(width + 2)).join(middle) + right;
  return [rule("┌", "┬", "┐"), row("range"), row("label"), rule("└", "┴", "┘")].join("\n");
}
