import { fail, type Diagnostic } from "../text/diagnostic.js";
import type { Source } from "../text/source.js";
import { isTable, isYaml } from "./file-kinds.js";
import { MAX_WORD, MAX_XLEN, type Draft, type Spec } from "./model.js";
import { addPage } from "./page/add-page.js";
import { formNamed, formNamesIn } from "./page/given.js";
import { CIA, NIA } from "./registers.js";
import { addYaml } from "./yaml/add-yaml.js";

export interface Layered {
  readonly spec: Spec;
  /** Which blocks took over, which links found none, and the definitions that are faulty. */
  readonly messages: readonly Diagnostic[];
}

export const EMPTY_SPEC: Spec = {
  widths: { xlen: MAX_XLEN, word: MAX_WORD },
  modes: {},
  registers: new Map([CIA, NIA].map((register) => [register.name, register])),
  views: new Map(),
  inputs: new Map(),
  forms: new Map(),
  operands: new Map(),
  suffixes: new Map(),
  effects: new Map(),
  functions: new Map(),
  hooks: new Map(),
  choices: new Map(),
  aims: new Map(),
  instructions: new Map(),
  aliases: new Map(),
  prefixes: new Map(),
  traits: new Map(),
  vectorForms: new Map(),
  broken: new Map(),
  leftOut: [],
  restatements: [],
};

/**
 * A new spec: `beneath`, then these YAML files, then these pages. `beneath` is not changed. Pages
 * find their forms, opcodes and inlined bodies in `given`.
 */
export function layer(
  beneath: Spec,
  sources: readonly Source[],
  given: readonly Source[] = sources,
): Layered {
  const draft = draftOf(beneath);
  const messages: Diagnostic[] = [];
  // YAML may use the forms of `fields.text` too, but what it already means by a field stays.
  for (const name of formNamesIn(sources)) {
    const known = draft.forms.get(name) ?? [];
    draft.forms.set(name, new Map([...formNamed(name, draft, sources), ...known]));
  }
  addYaml(
    draft,
    sources.filter(({ name }) => isYaml(name)),
    messages,
  );
  requireDeclared(draft);
  for (const source of sources) {
    if (!isYaml(source.name) && !isTable(source.name)) addPage(draft, source, given, messages);
  }
  return { spec: draft, messages };
}

function draftOf(spec: Spec): Draft {
  return {
    revision: spec.revision,
    widths: spec.widths,
    modes: spec.modes,
    board: spec.board,
    registers: new Map(spec.registers),
    views: new Map(spec.views),
    inputs: new Map(spec.inputs),
    forms: new Map(spec.forms),
    operands: new Map(spec.operands),
    suffixes: new Map(spec.suffixes),
    effects: new Map(spec.effects),
    functions: new Map(spec.functions),
    hooks: new Map(spec.hooks),
    choices: new Map(spec.choices),
    aims: new Map(spec.aims),
    instructions: new Map(spec.instructions),
    aliases: new Map(spec.aliases),
    prefixes: new Map(spec.prefixes),
    traits: new Map(spec.traits),
    vectorForms: new Map(spec.vectorForms),
    broken: new Map(spec.broken),
    leftOut: spec.leftOut,
    restatements: spec.restatements,
  };
}

function requireDeclared({ modes, registers, views }: Spec): void {
  for (const name of [modes.shortAddresses, modes.bigEndian]) {
    if (name !== undefined && !registers.has(name))
      fail("invalid-spec", `the mode ${name} is not a register`);
  }
  for (const view of views.values()) {
    if (view.kind === "packed" && (registers.get(view.file)?.count ?? -1) < view.count) {
      fail(
        "invalid-spec",
        `${view.file} is not a file of ${view.count} registers or more`,
        view.span,
      );
    }
  }
}
