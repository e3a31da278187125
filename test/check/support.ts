import { check } from "../../src/check/check.js";
import { bundledSpec } from "../../src/node/bundled.js";
import { textOf } from "../../src/text/source.js";

export const checkText = (text, name = "page.md") => check(bundledSpec(), [{ name, text }]);

/** Each finding as `code: the marked text`. */
export const marks = (findings) => findings.map(({ code, span }) => `${code}: ${textOf(span)}`);
export const found = (text, name) => marks(checkText(text, name).diagnostics);

const indented = (code) => code.replace(/^/gm, "    ");

/** A page in the drafts' style that defines one instruction. */
export const draft = (code, operands = "RT,RA") =>
  `# Draft\n\n${indented(`made: ${operands}\n\n${code}`)}\n`;

/** A page in upstream's style. */
export const section = (
  code,
  { form = "X", bullets = ["made RT,RA"], altered = "None" } = {},
) => `# Section

${form}-Form

${bullets.map((bullet) => `* ${bullet}`).join("\n")}

Pseudo-code:

${indented(code)}

Special Registers Altered:

${indented(altered)}
`;

/** The text with the fix of every finding applied. */
export function fixed(text, name) {
  const edits = checkText(text, name).diagnostics.flatMap(({ fix }) => fix?.edits ?? []);
  return edits
    .toSorted((one, other) => other.span.start - one.span.start)
    .reduce(
      (rest, { span, text: put }) => rest.slice(0, span.start) + put + rest.slice(span.end),
      text,
    );
}
