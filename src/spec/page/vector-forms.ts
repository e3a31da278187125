import type { Diagnostic } from "../../text/diagnostic.js";
import { placeOf } from "../../text/source.js";
import { define, instructionSpelt } from "../instructions.js";
import type { Draft, Prefix, Spec } from "../model.js";
import { codeOf, definitionsOf, isLabelled } from "./definitions.js";
import { baseName } from "./instruction.js";
import type { Page, PageBlock } from "./markdown.js";

/** A block that is an instruction's own loop under a prefix. */
export interface VectorForm {
  readonly block: PageBlock;
  readonly prefix: Prefix;
  /** The scalar mnemonic. */
  readonly name: string;
}

/** A signature set in bold, as in `**name: RT, RA**`. */
const BOLD_SIGNATURE = /^\s*\*\*([A-Za-z_][\w.]*)(?:\[\.\])?:[^*]*\*\*\s*$/;

/** The blocks that loop over a prefix's length, with a signature as their first line or in bold above them. */
export function vectorFormsOf({ prefixes }: Spec, page: Page): VectorForm[] {
  const definitions = new Map(definitionsOf(page).map((each) => [each.block, each]));
  return page.blocks.flatMap((block) => {
    const definition = definitions.get(block);
    const isBulleted = definition?.title !== undefined && isLabelled(block);
    const written = definition
      ? baseName(definition)
      : block.lead.flatMap(({ text }) => BOLD_SIGNATURE.exec(text)?.[1] ?? []).at(-1);
    const heads = block.snippet.lines
      .map(({ text }) => text.replace(/#.*/, ""))
      .filter((text) => /^\s*(for|do|while)\b/i.test(text));
    const prefix = [...prefixes.values()].find(({ length }) =>
      heads.some((text) => text.split(/\W+/).includes(length)),
    );
    if (written === undefined || !prefix || isBulleted) return [];
    return [
      {
        block,
        prefix,
        name: written.startsWith(prefix.name) ? written.slice(prefix.name.length) : written,
      },
    ];
  });
}

/** Whether a vector form goes with a scalar instruction, and so defines none itself. */
export function hasScalar(draft: Draft, page: Page, form: VectorForm): boolean {
  const own = definitionsOf(page).find(({ block }) => block === form.block);
  const isDefinedHere = definitionsOf(page).some(
    (other) => other !== own && baseName(other) === form.name,
  );
  return (
    !own ||
    own.pattern.startsWith(form.prefix.name) ||
    isDefinedHere ||
    instructionSpelt(draft, form.name) !== undefined
  );
}

/** Records a form, once the page's instructions are defined. One with no scalar exists only under its prefix. */
export function addVectorForm(
  draft: Draft,
  page: Page,
  { block, prefix, name }: VectorForm,
  isAlone: boolean,
  messages: Diagnostic[],
): void {
  const { span } = block.snippet;
  const instruction = instructionSpelt(draft, name);
  if (!instruction) {
    if (!draft.broken.has(name))
      messages.push({
        severity: "warning",
        code: "link-not-found",
        message: `this is a vector form of ${name}, which is not an instruction`,
        span,
      });
    return;
  }
  if (isAlone) define(draft, { ...instruction, onlyUnder: prefix.name });
  draft.vectorForms.set(instruction.name, codeOf(page, block));
  messages.push({
    severity: "note",
    code: "took-over",
    message: `${prefix.name}${name} runs from ${placeOf(span)}`,
    span,
  });
}
