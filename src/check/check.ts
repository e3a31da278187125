import { isProfile, isPseudocodeFile, isTable, isYaml } from "../spec/file-kinds.js";
import { layer } from "../spec/layer.js";
import type { Spec } from "../spec/model.js";

import { readPage } from "../spec/page/markdown.js";
import { withProfile } from "../spec/yaml/core-profile.js";
import { attempt, type Diagnostic } from "../text/diagnostic.js";
import { wholeFile, type Source } from "../text/source.js";
import { oneForEachCause } from "./causes.js";
import { checkUnit } from "./check-unit.js";
import { footprintOf } from "./code/footprint.js";
import { checkEncodings } from "./encodings.js";
import { distinct, type Finding } from "./finding.js";
import { widthAt, type Inferred } from "./hover.js";
import { checkPage, type CheckedBlock, type CheckedPart } from "./page/check-page.js";
import { checkRepeats, scalarDefinitions } from "./page/spellings.js";
import { silence } from "./silence.js";
import type { Unit } from "./unit.js";
import { definedIn, fragmentUnit } from "./units.js";
import { checkEntries } from "./yaml/entries.js";
import { yamlUnits } from "./yaml/units.js";

export interface Checked {
  /** `beneath`, with the sources laid over it. */
  readonly spec: Spec;
  /** In the order of the sources, then of the text. */
  readonly diagnostics: readonly Finding[];
  /** The same, before those of one cause are joined. Editors and baselines need every place. */
  readonly atEachPlace: readonly Finding[];
  readonly blocks: readonly CheckedBlock[];
  readonly tables: readonly CheckedPart[];
  /** What is known of the innermost expression at an offset of one of the sources. */
  readonly inferredAt: (source: Source, offset: number) => Inferred | undefined;
}

/**
 * Finds the mistakes in pages and YAML files, which are laid over `beneath` together. No fault in
 * them is thrown. Pages look for forms, opcodes and inlined bodies in `given`.
 */
export function check(beneath: Spec, sources: readonly Source[], given = sources): Checked {
  const findings: Finding[] = [];
  const isText = ({ name }: Source): boolean =>
    !isYaml(name) && !isTable(name) && !isPseudocodeFile(name);
  const declared = layerSound(
    beneath,
    sources.filter((source) => (isYaml(source.name) && !isProfile(source)) || isTable(source.name)),
    given,
    findings,
  );
  const spec = layerSound(declared, sources.filter(isText), given, findings);
  for (const profile of sources.filter(isProfile))
    attempt(findings, () => withProfile(spec, profile));
  const [units, blocks]: [Unit[], CheckedBlock[]] = [[], []];
  for (const source of sources.filter(({ name }) => isYaml(name) || isPseudocodeFile(name))) {
    const own = isYaml(source.name)
      ? yamlUnits(declared, source)
      : [fragmentUnit(spec, wholeFile(source))];
    for (const unit of own.flatMap((each) => [each, ...definedIn(each)])) {
      units.push(unit);
      findings.push(...checkUnit(unit));
      const span = unit.statements[0]?.span;
      const isParsed = footprintOf(unit.statements).statements.every(
        ({ kind }) => kind !== "invalid",
      );
      const use =
        unit.role === "fragment"
          ? "pseudocode by itself"
          : `is the body of ${unit.instruction?.name ?? "a function"}`;
      if (span?.source === source) blocks.push({ span, kind: "pseudocode", isParsed, use });
    }
    findings.push(...checkEntries(spec, source, given));
  }
  const pages = sources.filter(isText).map(readPage);
  const tables: CheckedPart[] = [];
  for (const page of pages) {
    const checked = checkPage(page, { beneath: declared, spec, given });
    for (const finding of checked.findings) findings.push(finding);
    for (const block of checked.blocks) blocks.push(block);
    for (const table of checked.tables) tables.push(table);
    for (const unit of checked.units) units.push(unit);
  }
  const all = [
    ...findings,
    ...checkRepeats(pages.flatMap((page) => scalarDefinitions(page, spec))),
    ...checkEncodings(spec, new Set(sources)),
  ];
  const inOrder = (
    { span: one }: Pick<Finding, "span">,
    { span: other }: Pick<Finding, "span">,
  ): number =>
    (one &&
      other &&
      (sources.indexOf(one.source) - sources.indexOf(other.source) || one.start - other.start)) ??
    0;
  const atEachPlace = silence(distinct(all), sources).toSorted(inOrder);
  return {
    spec,
    diagnostics: oneForEachCause(atEachPlace),
    atEachPlace,
    blocks: blocks.toSorted(inOrder),
    tables,
    inferredAt: (source, offset) => widthAt(units, source, offset),
  };
}

/** What the loader says of an author's own choice. */
function isNoFault(message: Diagnostic): boolean {
  return message.code === "took-over" || "isIntended" in message;
}

/** Lays sources over a spec, leaving out any that cannot be read at all. */
function layerSound(
  beneath: Spec,
  sources: readonly Source[],
  given: readonly Source[],
  findings: Finding[],
): Spec {
  for (let rest = sources; rest.length > 0;) {
    const fatal: Diagnostic[] = [];
    const layered = attempt(fatal, () => layer(beneath, rest, given));
    findings.push(
      ...fatal,
      // What has a likely cure is found again, with its fix.
      ...(layered?.messages.filter((each) => !isNoFault(each) && !("meant" in each)) ?? []),
    );
    if (layered) return layered.spec;
    const sound = rest.filter((source) => fatal.every(({ span }) => span?.source !== source));
    rest = sound.length < rest.length ? sound : [];
  }
  return beneath;
}
