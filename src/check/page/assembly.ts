import { assemble } from "../../asm/assemble.js";
import { isMnemonic } from "../../asm/resolve.js";
import { startOf } from "../../machine/machine.js";
import { spellingsOf } from "../../spec/instructions.js";
import type { Spec } from "../../spec/model.js";
import type { Page } from "../../spec/page/markdown.js";
import { isState, stateKeys } from "../../spec/registers.js";
import { attempt } from "../../text/diagnostic.js";
import { contains, positionOf, textOf, type Snippet, type SnippetLine } from "../../text/source.js";
import { nearest } from "../../text/suggest.js";
import { note, respelling, warning, type Finding } from "../finding.js";

/** A gap in a listing, or a line that gives the state, such as `r10 = 2`. `size = 8` is assembly. */
function isAside(text: string, spec: Spec): boolean {
  const [, name, part] = /^\s*(\w+)([.[][\w.\]]+)?\s*=/.exec(text) ?? [];
  if (name === undefined) return /^\s*(\.\.\.|…|\/\/)/.test(text);
  return (
    part !== undefined ||
    isState(spec, name) ||
    isState(spec, name.toUpperCase()) ||
    stateKeys(spec).has(name.toLowerCase())
  );
}

/** The lines of an example that do not assemble. */
export function checkAssembly(snippet: Snippet, spec: Spec): Finding[] {
  const source = snippet.span.source;
  const templates = snippet.lines.filter((line) => isTemplate(line.text, spec));
  const lines = snippet.lines.filter(
    (line) => !isAside(line.text, spec) && !templates.includes(line),
  );
  const faultsWith = (labels: readonly string[]): Finding[] => {
    const faults: Finding[] = [];
    const added = labels.map((label) => ({ text: `${label}:`, start: snippet.span.end }));
    attempt(faults, () =>
      assemble(spec, { ...snippet, lines: [...lines, ...added] }, startOf(spec)),
    );
    return faults;
  };
  // An excerpt may branch to a label that it does not show.
  const first = faultsWith([]);
  const labels = first.flatMap(({ code, span }) =>
    code === "unknown-symbol" && span && /^[A-Za-z_]\w*$/.test(textOf(span)) ? [textOf(span)] : [],
  );
  const lineOf = ({ span }: Finding): number =>
    span?.source === source ? positionOf(span).line : 0;
  const stillFaulty = new Set(
    (labels.length > 0 ? faultsWith([...new Set(labels)]) : first).map(lineOf),
  );
  const faults = first.filter(
    (fault) => stillFaulty.has(lineOf(fault)) && fault.span && contains(snippet.span, fault.span),
  );
  return [
    ...faults
      .filter((fault, at) => faults.findIndex((other) => lineOf(other) === lineOf(fault)) === at)
      .map(withNamedOperand),
    ...templates.flatMap((line) => checkTemplate(line, snippet, spec)),
  ];
}

function withNamedOperand(fault: Finding): Finding {
  return fault.code === "syntax" && fault.span && textOf(fault.span) === "="
    ? { ...fault, hints: ["operands go by position: write the value without its name"] }
    : fault;
}

/** A line such as `add RT,RA,RB` shows a syntax, or an extended mnemonic beside its meaning. */
function isTemplate(text: string, spec: Spec): boolean {
  const operands = text.replace(/#.*/, "").trim().replace(/^\S+/, "");
  return (operands.match(/(?<![\w.])[A-Za-z]\w*(?![\w[])/g) ?? []).some(
    (word) => spec.operands.has(word) || spec.operands.get(word.toUpperCase())?.file !== undefined,
  );
}

function checkTemplate(
  { text, start }: SnippetLine,
  { span: { source } }: Snippet,
  spec: Spec,
): Finding[] {
  return [...text.replace(/#.*/, "").matchAll(/~(\w+)/g)].flatMap(
    ({ 0: all, 1: name = "", index }) => {
      const { width, sign, file } = spec.operands.get(name) ?? {};
      if (width === undefined || file || (sign && sign !== "unsigned")) return [];
      const span = { source, start: start + index, end: start + index + all.length };
      const mask = `0b${"1".repeat(width)}`;
      return [
        warning(
          "unsized-value",
          `an assembler gives ${all} no width, so it is negative and fits no unsigned operand`,
          span,
          {
            fix: { title: `write ${name}^${mask}`, edits: [{ span, text: `${name}^${mask}` }] },
          },
        ),
      ];
    },
  );
}

/** A prefixed mnemonic in the prose, such as `sv.maddhw`, that is one slip away from a real one. */
export function checkMentions({ source, lines, blocks }: Page, spec: Spec): Finding[] {
  const inCode = new Set(
    blocks.flatMap(({ snippet }) =>
      snippet.lines.map(({ start }) => positionOf({ source, start, end: start }).line),
    ),
  );
  return lines.flatMap(({ text, start }, at) =>
    inCode.has(at + 1)
      ? []
      : [...text.matchAll(/`([a-z]+\.)([a-z]{4,}\.?)(?=[`/ ])/g)].flatMap(
          ({ 1: prefix = "", 2: name = "", index }) => {
            if (isMnemonic(spec, name) || isMnemonic(spec, prefix + name)) return [];
            const meant = nearest(name, spellingsOf(spec).keys());
            if (meant === undefined || !spec.prefixes.has(prefix)) return [];
            const from = start + index + 1 + prefix.length;
            const span = { source, start: from, end: from + name.length };
            return [
              note("unknown-mnemonic", `${name} is not an instruction`, span, {
                hints: respelling(span, meant).hints,
              }),
            ];
          },
        ),
  );
}
