import { assemble } from "../../asm/assemble.js";
import { isMnemonic } from "../../asm/resolve.js";
import { Machine, startOf } from "../../machine/machine.js";
import { requireConsistent } from "../../run/consistent.js";
import { applyState } from "../../run/state.js";
import { linksIn } from "../../spec/bodies.js";
import { isPage } from "../../spec/file-kinds.js";
import { spellingsOf } from "../../spec/instructions.js";
import type { Instruction, Link, Spec } from "../../spec/model.js";
import { linkedBlock, pointsAt } from "../../spec/page/links.js";
import { readPage } from "../../spec/page/markdown.js";
import { isState } from "../../spec/registers.js";
import { formatOperands } from "../../spec/signature.js";
import type { Expression } from "../../syntax/ast.js";
import { parseExpression, parsePseudocode } from "../../syntax/parse.js";
import { allExpressions, syntaxErrorsIn } from "../../syntax/walk.js";
import { attempt } from "../../text/diagnostic.js";
import { isRecord } from "../../text/record.js";
import { wholeFile, type Source, type Span } from "../../text/source.js";
import { nearest } from "../../text/suggest.js";
import { fault, respelling, warning, wordIn, type Finding } from "../finding.js";

/** Mistakes in a YAML file that lie outside its bodies, and that loading it does not find. */
export function checkEntries(spec: Spec, source: Source, given: readonly Source[]): Finding[] {
  return [
    ...checkSnippets(spec, source),
    ...checkMnemonics(spec, source),
    ...checkAliases(spec, source),
    ...checkExamples(spec, source),
    ...checkExampleStates(spec, source),
    ...checkLinks(spec, source, given),
  ];
}

/** Syntax errors in the short pieces of code that are otherwise read only when they run. */
function checkSnippets(spec: Spec, source: Source): Finding[] {
  const links = linksIn(spec);
  const expressions = [
    ...[...spec.views.values()].map((view) =>
      view.kind === "expression" ? view.expression : undefined,
    ),
    ...[...spec.inputs.values()].map(({ supplied }) => supplied),
    ...[...spec.operands.values()].map(({ implicit }) => implicit),
    ...[...spec.aliases.values()].flat().map(({ expansion }) => expansion),
    ...links.flatMap(({ when, bindings }) => [when, ...bindings.map(({ value }) => value)]),
  ];
  const findings: Finding[] = [];
  for (const code of new Set(expressions))
    if (code?.span.source === source) attempt(findings, () => parseExpression(code));
  for (const { finish } of links)
    if (finish?.span.source === source)
      findings.push(...syntaxErrorsIn(parsePseudocode(finish).statements));
  return findings;
}

function checkMnemonics(spec: Spec, source: Source): Finding[] {
  const owners = new Map<string, Instruction>();
  return [...spec.instructions.values()].flatMap((instruction) => {
    const { mnemonics, span } = instruction.syntax;
    const repeated = mnemonics.find(({ text }) => owners.has(text.toLowerCase()));
    const earlier = owners.get(repeated?.text.toLowerCase() ?? "");
    for (const { text } of mnemonics) owners.set(text.toLowerCase(), instruction);
    if (!repeated || !earlier || span.source !== source) return [];
    const related = [{ span: earlier.syntax.span, message: `${earlier.name} is spelt at` }];
    return [
      fault(
        "repeated-definition",
        `${repeated.text} spells both ${instruction.name} and ${earlier.name}`,
        span,
        { related },
      ),
    ];
  });
}

function checkAliases(spec: Spec, source: Source): Finding[] {
  const aliases = [...spec.aliases.values()].flat().filter(({ span }) => span.source === source);
  return aliases.flatMap(({ target, span, expansion, operands, constants }) => {
    const bare = [...spec.prefixes.keys()].reduce(
      (rest, prefix) => (rest.startsWith(prefix) ? rest.slice(prefix.length) : rest),
      target,
    );
    if (!isMnemonic(spec, bare)) {
      const { hints } = respelling(span, nearest(bare, spellingsOf(spec).keys()));
      return [fault("unknown-mnemonic", `${target} is not an instruction`, span, { hints })];
    }
    const known = [...operands.map(({ name }) => name), ...constants.keys(), "XLEN"];
    const parsed = expansion && attempt([], () => parseExpression(expansion));
    const miscounted = parsed && bare === target ? wrongCount(spec, target, parsed) : undefined;
    if (miscounted) return [miscounted];
    return (parsed ? allExpressions(parsed) : []).flatMap((part) =>
      part.kind === "name" && !known.includes(part.name) && !isState(spec, part.name)
        ? [
            fault(
              "unknown-name",
              `${part.name} is not an operand of this alias`,
              part.span,
              respelling(part.span, nearest(part.name, known)),
            ),
          ]
        : [],
    );
  });
}

/** An alias must give as many operands as its target takes. Only a plain list is counted. */
function wrongCount(spec: Spec, target: string, expansion: Expression): Finding | undefined {
  const key = target.toLowerCase();
  const operands = spellingsOf(spec).get(key)?.instruction.syntax.operands;
  if (
    !operands ||
    spec.aliases.has(key) ||
    operands.some(({ isBase, isJoined }) => isBase || isJoined)
  )
    return undefined;
  const given = expansion.kind === "list" ? expansion.items.length : 1;
  const least = operands.filter(({ isOptional }) => !isOptional).length;
  if (given >= least && given <= operands.length) return undefined;
  return fault(
    "wrong-operand",
    `${target} takes ${formatOperands(operands) || "no operands"}`,
    expansion.span,
  );
}

function checkExamples(spec: Spec, source: Source): Finding[] {
  const instructions = [...spec.instructions.values()].filter(({ name }) => !spec.broken.has(name));
  return instructions
    .flatMap(({ examples }) => examples)
    .flatMap(({ data, span }) => {
      const lines: unknown = isRecord(data) && data["asm"];
      if (span.source !== source || !Array.isArray(lines)) return [];
      const [faults, text]: [Finding[], string] = [[], lines.join("\n")];
      const example = { name: source.name, text };
      attempt(faults, () => assemble(spec, wholeFile(example), startOf(spec)));
      // A fault that lies elsewhere is that of a definition, and is reported there.
      return faults
        .filter((each) => each.span?.source === example)
        .slice(0, 1)
        .map((each) => ({ ...each, span }));
    });
}

function checkExampleStates(spec: Spec, source: Source): Finding[] {
  const faults: Finding[] = [];
  for (const { data, span } of [...spec.instructions.values()].flatMap(
    ({ examples }) => examples,
  )) {
    if (span.source !== source || !isRecord(data)) continue;
    for (const key of ["initial", "final"]) {
      const locate = (...path: string[]): Span => wordIn(restFrom(span, key), path.at(-1) ?? key);
      attempt(faults, () => requireConsistent(data[key], locate));
      attempt(faults, () => applyState(new Machine(spec), data[key] ?? {}, locate));
    }
  }
  return faults;
}

function restFrom(span: Span, word: string): Span {
  return { ...span, start: wordIn(span, word).start };
}

/** The loader follows a link only into the pages that are laid over it. */
function checkLinks(spec: Spec, source: Source, given: readonly Source[]): Finding[] {
  const pages = given.filter(({ name }) => isPage(name));
  const isTold = ({ span }: Link): boolean =>
    spec.leftOut.some(({ why }) => why.related?.some((each) => each.span === span));
  return linksIn(spec)
    .filter(({ span }) => span.source === source)
    .flatMap((link) => {
      const page = pages.map(readPage).find((each) => pointsAt(link, each));
      if (page)
        return linkedBlock(link, page) || isTold(link)
          ? []
          : [
              warning(
                "link-not-found",
                `${page.source.name} has no block after "${link.after}"`,
                link.span,
              ),
            ];
      const meant = nearest(
        link.page,
        pages.map(({ name }) => name.replace(/.*[\\/]/, "")),
      );
      const hints = [`did you mean ${meant}?`];
      return meant === undefined
        ? []
        : [warning("link-not-found", `there is no page ${link.page}`, link.span, { hints })];
    });
}
