import { prefixNamedIn } from "../asm/prefixed.js";
import { failUnknown } from "../asm/resolve.js";
import { Trap } from "../machine/trap.js";
import { profileOf } from "../prefix/profile.js";
import { isReplaced } from "../spec/bodies.js";
import { isYaml } from "../spec/file-kinds.js";
import { spellingsOf } from "../spec/instructions.js";
import { layoutOf, type Segment } from "../spec/layout.js";
import type { Alias, Body, Instruction, Prefix, Spec, SpecFunction } from "../spec/model.js";
import { formatRange } from "../spec/pieces.js";
import { rolesOf } from "../spec/roles.js";
import { formatOperands } from "../spec/signature.js";
import { throwIfAny } from "../text/diagnostic.js";
import {
  linesOf,
  placeOf,
  positionOf,
  snippetText,
  textOf,
  type Snippet,
  type Span,
} from "../text/source.js";

/** `from` is the file and line where it was written. */
type Placed<Parts> = Readonly<Parts & { from: string }>;

export type Code = Placed<{ text: string; when: string | undefined }>;

export type ProfileDescription = Placed<{
  title: string;
  name?: string;
  slots: readonly Readonly<{ bits: string; operand: string; role: string }>[];
  /** Why the instruction cannot take the prefix. */
  reason?: string;
}>;

/** An instruction as `show --json` prints it, so these keys must stay. */
export interface Description {
  readonly name: string;
  readonly title: string | undefined;
  readonly aliases: readonly Placed<{ syntax: string; is: string }>[];
  readonly syntax: Placed<{ forms: readonly string[] }>;
  readonly encoding: Placed<{ form: string | undefined; fields: readonly Segment[] }> | undefined;
  readonly registers: Readonly<{ sources: readonly string[]; results: readonly string[] }>;
  readonly profiles: readonly ProfileDescription[];
  readonly pseudocode: readonly Code[];
  readonly effects: readonly (Code & Readonly<{ name: string; field: string | undefined }>)[];
}

/** The instruction that a lower-case mnemonic spells, through any aliases. */
export function instructionBehind(spec: Spec, key: string): Instruction | undefined {
  const names = new Set([key]);
  for (const name of names) {
    const spelling = spellingsOf(spec).get(name);
    if (spelling) return spelling.instruction;
    for (const { target } of spec.aliases.get(name) ?? []) names.add(target.toLowerCase());
  }
  return undefined;
}

/** `mnemonic` may be an alias, or have a prefix. */
export function describeMnemonic(spec: Spec, mnemonic: string): Description {
  const bare = mnemonic.slice(prefixNamedIn(spec, mnemonic)?.name.length) || mnemonic;
  const key = bare.toLowerCase();
  throwIfAny(spec.broken.get(key) ?? []);
  const aliases = spellingsOf(spec).has(key) ? [] : (spec.aliases.get(key) ?? []);
  const instruction = instructionBehind(spec, key) ?? failUnknown(spec, bare);
  return describe(spec, instruction, aliases);
}

export function describe(
  spec: Spec,
  instruction: Instruction,
  aliases: readonly Alias[],
): Description {
  const { name, title, syntax, encoding, body } = instruction;
  const { sources, results, implicit } = rolesOf(spec, instruction);
  const vectorForm = spec.vectorForms.get(name);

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
      fields: layoutOf(spec, instruction),
      from: placeOf(encoding.span),
    },
    registers: { sources, results: [...results, ...implicit.keys()] },
    profiles: [...spec.prefixes.values()].map((prefix) =>
      describeProfile(spec, prefix, instruction),
    ),
    pseudocode: [
      ...codeOfBody(body),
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

function code(snippet: Snippet, when?: Snippet): Code {
  return { text: codeText(snippet), when: when && snippetText(when), from: placeOf(snippet.span) };
}

function codeOfBody(body: Body): Code[] {
  return [
    ...body.takeovers.map(({ block, link }) => code(block, link.when)),
    ...(isReplaced(body) ? [] : [code(body.code)]),
  ];
}

/** A function as `show --json` prints it, so these keys must stay. */
export interface FunctionDescription {
  readonly name: string;
  readonly signature: string;
  readonly comment: string | undefined;
  readonly pseudocode: readonly Code[];
}

/** Undefined if there is no such function, or if an instruction has its name. */
export function describeFunction(spec: Spec, name: string): FunctionDescription | undefined {
  const definition = spec.functions.get(name);
  if (!definition || instructionBehind(spec, name.toLowerCase())) return undefined;
  return {
    name,
    signature: signatureOf(definition),
    comment: commentAbove(definition.span),
    pseudocode: codeOfBody(definition.body),
  };
}

export function describeProfile(
  spec: Spec,
  prefix: Prefix,
  instruction: Instruction,
): ProfileDescription {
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

export function codeText(snippet: Snippet): string {
  return snippetText(snippet)
    .replace(/^\s*\n/, "")
    .trimEnd();
}

export function signatureOf({ name, span, parameters }: SpecFunction): string {
  if (!parameters) return /\w+\s*\(.*?\)/.exec(textOf(span))?.[0] ?? name;
  const marks = { value: "", number: "int ", rest: "*" };
  return `${name}(${parameters.map((each) => marks[each.takes] + each.name).join(", ")})`;
}

/** The comment that stands above an entry of a YAML spec, or above the key of its `|` block. */
export function commentAbove(span: Span | undefined): string | undefined {
  if (!span || !isYaml(span.source.name)) return undefined;
  const lines = linesOf(span.source);
  let at = positionOf(span).line - 2;
  if (/: \|\s*$/.test(lines[at]?.text ?? "")) at--;
  const words: string[] = [];
  for (let line = lines[at]; line && /^\s+#/.test(line.text); line = lines[--at])
    words.unshift(line.text.replace(/^\s+# ?/, ""));
  return words.join(" ") || undefined;
}
