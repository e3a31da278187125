import {
  describeFunction,
  describeMnemonic,
  type Code,
  type Description,
  type FunctionDescription,
} from "../../doc/describe.js";
import type { Segment } from "../../spec/layout.js";
import { formatRange } from "../../spec/pieces.js";
import { printJson, specFor, type CommonOptions } from "../common.js";
import type { Terminal } from "../terminal.js";

export function showCommand(mnemonic: string, options: CommonOptions, terminal: Terminal): number {
  const spec = specFor(options, terminal);
  const shown = describeFunction(spec, mnemonic) ?? describeMnemonic(spec, mnemonic);
  if (options.json) printJson(terminal, shown);
  else terminal.out("signature" in shown ? formatFunction(shown) : format(shown));
  return 0;
}

function section(heading: string, from: string | undefined, text: string): string {
  return `${heading}${from ? `  (${from})` : ""}\n${text.replace(/^(?=.)/gm, "  ")}\n`;
}

function codeSection({ when, from, text }: Code): string {
  return section(`Pseudocode${when ? `, when ${when}` : ""}`, from, text);
}

function formatFunction({ signature, comment, pseudocode }: FunctionDescription): string {
  const heading = `${signature}${comment ? `: ${comment}` : ""}\n`;
  return [heading, ...pseudocode.map(codeSection)].join("\n");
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
}: Description): string {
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
    ...pseudocode.map(codeSection),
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
