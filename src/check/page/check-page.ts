import type {
  Instruction,
  Link,
  OperandKind,
  Pieces,
  Spec,
  SyntaxOperand,
} from "../../spec/model.js";
import {
  codeOf,
  definitionsOf,
  functionsOf,
  inlinedDefinitionsOf,
  isLabelled,
  type PageDefinition,
} from "../../spec/page/definitions.js";
import { formNamed, type Given } from "../../spec/page/given.js";
import { baseName } from "../../spec/page/instruction.js";
import { linkedBlock, pointsAt } from "../../spec/page/links.js";
import type { Page, PageBlock } from "../../spec/page/markdown.js";
import { vectorFormsOf } from "../../spec/page/vector-forms.js";
import type { Form } from "../../spec/page/fields-text.js";
import { maskOf, widthOf } from "../../spec/pieces.js";
import { parsePseudocode } from "../../syntax/parse.js";
import { allStatements, syntaxErrorsIn } from "../../syntax/walk.js";

import { contains, type Span } from "../../text/source.js";

import { checkUnit } from "../check-unit.js";
import { unsuppliedInputs } from "../code/inputs.js";
import { isArrow } from "../code/readings.js";
import { type Finding } from "../finding.js";
import type { Unit } from "../unit.js";
import { definedIn, fragmentUnit, functionUnit, instructionUnit, vectorUnit } from "../units.js";
import { checkAltered } from "./altered.js";
import { checkAssembly, checkMentions } from "./assembly.js";
import { classify, type BlockKind } from "./classify.js";
import { inSketch, isAtCFunction, withInlining } from "./sketches.js";
import { checkSpellings, spelt } from "./spellings.js";
import { checkTables } from "./tables.js";
import { blockUses, tableUse } from "./uses.js";

/** A block or a table. */
export interface CheckedPart {
  readonly span: Span;
  /** What msb0 made of it, in words. */
  readonly use: string;
}

export interface CheckedBlock extends CheckedPart {
  readonly kind: BlockKind;
  /** It is pseudocode or assembly, and has no syntax error. */
  readonly isParsed: boolean;
}

export interface CheckedPage {
  readonly findings: readonly Finding[];
  readonly blocks: readonly CheckedBlock[];
  readonly tables: readonly CheckedPart[];
  readonly units: readonly Unit[];
}

/** The specs without any of the checked pages, and with them all. */
export interface Layers {
  readonly beneath: Spec;
  readonly spec: Spec;
  readonly given: Given;
}

export function checkPage(page: Page, layers: Layers): CheckedPage {
  const { spec } = layers;
  const linked = linkedUnits(page, spec);
  const definitions = new Map(
    definitionsOf(page).map((definition) => [definition.block, definition]),
  );
  const inlined = [...spec.instructions.values()].filter(
    ({ body, syntax }) =>
      body.code.span.source === page.source && syntax.span.source !== page.source,
  );
  const kindOf = (block: PageBlock): BlockKind =>
    linked.has(block) ||
    definitions.has(block) ||
    inlined.some(({ body }) => body.code === block.snippet)
      ? "pseudocode"
      : classify(page, block, spec);
  const kinds = new Map(page.blocks.map((block) => [block, kindOf(block)]));
  const code = page.blocks.filter((block) => kinds.get(block) === "pseudocode");
  const assignments = code
    .flatMap((block) => allStatements(parsePseudocode(codeOf(page, block)).statements))
    .filter((statement) => statement.kind === "assign");
  const isArrowPage = 2 * assignments.filter(isArrow).length > assignments.length;
  const findings: Finding[] = [];
  const units: Unit[] = [];
  const open = new Map<PageBlock, string[]>();
  const checkCode = (unit: Unit, beneath?: Instruction, sketch?: PageBlock): void => {
    // A block that restates another may work out more, or less, than its link compares.
    const isSpare = ({ code }: Finding): boolean =>
      (code === "unused-value" || code === "unused-operand") &&
      spec.restatements.some(({ block }) => contains(unit.span, block.span));
    for (const each of [unit, ...definedIn(unit)]) {
      units.push(each);
      const own = checkUnit(each, { beneath: each === unit ? beneath : undefined, isArrowPage });
      const sorted = sketch && inSketch(own, each);
      if (sketch && sorted) open.set(sketch, [...(open.get(sketch) ?? []), ...sorted.open]);
      findings.push(
        ...(sorted?.kept ?? own).filter((one) => !isSpare(one) && !isAtCFunction(one, spec)),
      );
    }
  };
  const checkDefinition = (
    definition: PageDefinition,
    taken: readonly Unit[] | undefined,
  ): void => {
    const beneath = spelt(layers.beneath, baseName(definition));
    const unit = taken?.[0] ?? definitionUnit(definition, layers);
    for (const each of taken ?? [unit])
      checkCode(each.instruction ? { ...each, span: definition.span } : each, beneath);
    const misspelt = checkSpellings(definition, unit, beneath, layers.given);
    findings.push(...misspelt);
    // A wrong flag changes what the instruction writes, and the list is not to blame for that.
    const hasSoundFlags = misspelt.every(
      (each) => each.code !== "wrong-flag" && each.code !== "operands-differ",
    );
    if (definition.altered && hasSoundFlags)
      findings.push(...checkAltered(definition.altered, unit));
  };
  for (const block of code) {
    const [definition, taken] = [definitions.get(block), linked.get(block)];
    if (definition) checkDefinition(definition, taken);
    else if (taken) for (const unit of taken) checkCode(unit);
    else if (!inlined.some(({ body }) => body.code === block.snippet))
      checkCode(
        fragmentUnit(spec, block.snippet),
        undefined,
        isCalled(page, block, layers) ? undefined : block,
      );
  }
  for (const definition of inlinedDefinitionsOf(page))
    if (spelt(spec, baseName(definition))?.syntax.span === definition.span)
      checkDefinition(definition, undefined);

  const useOf = blockUses(page, spec);
  const blocks = page.blocks.map((block): CheckedBlock => {
    const kind = kinds.get(block) ?? "other";

    const faults = kind === "assembly" ? checkAssembly(block.snippet, spec) : [];

    findings.push(...faults);
    const isParsed =
      kind === "pseudocode"
        ? syntaxErrorsIn(parsePseudocode(codeOf(page, block)).statements).length === 0
        : kind === "assembly" && faults.every((fault) => fault.code !== "syntax");
    const includers = inlined
      .filter(({ body }) => body.code === block.snippet)
      .map(({ name }) => name);
    const use = includers.length > 0 ? `is inlined as ${includers.join(", ")}` : useOf(block, kind);
    const names = open.get(block) ?? [];
    const caveat =
      names.length > 0 ? `; it cannot run, for nothing defines ${names.join(", ")}` : "";
    return { span: block.snippet.span, kind, isParsed, use: use + caveat };
  });
  findings.push(
    ...checkTables(page, spec),
    ...checkMentions(page, spec),
    ...unsuppliedInputs(units),
  );
  const tables = page.tables.map((table) => ({
    span: table.header.span,
    use: tableUse(page, table, spec),
  }));
  return { findings: withoutRepeats(findings).map(withInlining), blocks, tables, units };
}

/** Whether any of the given files names a function of a block, beyond its definition. */
function isCalled(page: Page, block: PageBlock, { given }: Layers): boolean {
  return functionsOf(page)
    .filter(({ span }) => contains(block.snippet.span, span))
    .some(({ name }) =>
      [page.source, ...given].some(
        (source) => source.text.split(`${name}(`).length > (source === page.source ? 2 : 1),
      ),
    );
}

/** Two warnings are about a page's habit more than about one line, so the page gets each once. */
function withoutRepeats(findings: readonly Finding[]): Finding[] {
  const seen = new Set<string>();
  return findings.filter(({ severity, code, message }) => {
    const isHabit = severity === "warning" && (code === "wrong-kind" || code === "unsized-value");
    return !isHabit || (!seen.has(message) && seen.add(message));
  });
}

/** For each block that a link points at, or that is a vector form, the block as it runs there. */
function linkedUnits(page: Page, spec: Spec): Map<PageBlock, Unit[]> {
  const units = new Map<PageBlock, Unit[]>();
  const add = (links: readonly Link[], unitFor: (link: Link, block: PageBlock) => Unit): void => {
    for (const link of links.filter((each) => pointsAt(each, page))) {
      const block = linkedBlock(link, page);
      if (block) units.set(block, [...(units.get(block) ?? []), unitFor(link, block)]);
    }
  };
  for (const instruction of spec.instructions.values())
    add(instruction.body.links, (link, block) => ({
      ...instructionUnit(spec, instruction, codeOf(page, block), link),
      span: block.snippet.span,
    }));
  for (const definition of spec.functions.values())
    add(definition.body.links, (link, block) =>
      functionUnit(spec, definition, codeOf(page, block), link),
    );
  for (const { block, name, prefix } of vectorFormsOf(spec, page)) {
    const instruction = spelt(spec, name);
    if (instruction && !units.has(block))
      units.set(block, [vectorUnit(spec, instruction, prefix, codeOf(page, block))]);
  }
  return units;
}

/** Fields that an operand stands for under another name, as `target_addr` does for `BD`, or in pieces. */
function fieldsBehind(operands: readonly SyntaxOperand[], form: Form): [string, OperandKind][] {
  const taken = operands.reduce((bits, { name }) => bits | maskOf(form.get(name) ?? []), 0n);
  const hasStandIn = operands.some(({ name }) => !form.has(name) && /^[a-z_]{4,}$/.test(name));
  const isPiece = (pieces: Pieces): boolean =>
    operands.some(
      ({ name }) =>
        (form.get(name)?.length ?? 0) > 1 &&
        (maskOf(pieces) & ~maskOf(form.get(name) ?? [])) === 0n,
    );
  return [...form]
    .filter(
      ([name, pieces]) =>
        (isPiece(pieces) && name === name.toLowerCase()) ||
        (hasStandIn && (maskOf(pieces) & taken) === 0n),
    )
    .map(([name, pieces]) => [name, { width: widthOf(pieces) }]);
}

function definitionUnit(definition: PageDefinition, { spec, given }: Layers): Unit {
  const { span, code, operands, spellings, form, block } = definition;
  const style = isLabelled(block) && !contains(block.snippet.span, span) ? "book" : "draft";
  const instruction = spelt(spec, baseName(definition));
  const placed = formNamed(form ?? "", spec, given);
  if (instruction?.syntax.span === span) {
    const unit = instructionUnit(spec, instruction);
    return {
      ...unit,
      fields: new Map([...fieldsBehind(operands, placed), ...(unit.fields ?? [])]),
      style,
    };
  }
  // The definition is faulty, or a later one has replaced it. Its code is checked all the same.
  const names = [
    ...operands.map(({ name }) => name),
    ...spellings.flatMap(({ flags }) => [...flags.keys()]),
    ...spec.suffixes.values(),
  ];
  const fields = new Map([
    ...fieldsBehind(operands, placed),
    ...((instruction && instructionUnit(spec, instruction).fields) ?? []),
  ]);
  for (const name of names) {
    const pieces = placed.get(name);
    const annotation = operands.find((operand) => operand.name === name)?.annotation;
    fields.set(name, {
      ...spec.operands.get(name),
      ...fields.get(name),
      ...(pieces && { width: widthOf(pieces) }),
      ...annotation,
    });
  }
  const outputs = [...spec.effects.values()].flatMap((effect) =>
    effect.code.lines.flatMap(({ text }) => text.match(/\w+/g) ?? []),
  );
  return {
    ...fragmentUnit(spec, code),
    role: "instruction",
    span,
    fields,
    outputs: new Set(outputs),
    style,
  };
}
