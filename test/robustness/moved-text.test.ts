// Each page redefines `xor`, so text that is passed over in silence would leave ours running.
import { describe, expect, test } from "vitest";
import { bundledSpec } from "../../src/node/bundled.js";
import { layer } from "../../src/spec/layer.js";
import { snippetText } from "../../src/text/source.js";

const SECTION = `X-Form

* xor RT,RA,RB (Rc=0)
* xor. RT,RA,RB (Rc=1)

Pseudo-code:

    t <- (RA) - (RB)
    RT <- t

Special Registers Altered:

    None

It leaves CA alone.
`;

const TABLE = `| 0-5 | 6-10 | 11-15 | 16-20 | 21-30 | 31 | name |
|-----|------|-------|-------|-------|----|------|
| 5   | RT   | RA    | RB    | 3     | Rc | xor  |
`;
const SIGNED = "    xor: RT,RA,RB\n\n    t <- (RA) - (RB)\n    RT <- t\n";
const PAGES = {
  "a section": SECTION,
  "a new instruction's section": SECTION.replaceAll("xor", "made"),
  "a draft": `${TABLE}\nSubtracts.\n\n${SIGNED}`,
};

function meaningOf(text) {
  const { spec, messages } = layer(bundledSpec(), [{ name: "page.md", text }]);
  const { body, encoding, effects, fields, syntax } =
    spec.instructions.get("made") ?? spec.instructions.get("xor");
  return {
    code: snippetText(body.code).replace(/[−–]/g, "-").trim().split(/\s+/),
    mnemonics: syntax.mnemonics,
    match: encoding?.match,
    effects,
    fields,
    said: messages.filter(({ severity }) => severity !== "note").map(({ message }) => message),
  };
}

const inside = (first, rest) => (text) => first + text.replaceAll("\n", `\n${rest}`);
const typeset = (dash) => (text) => text.replace(/(?<!<)-(?! )/g, dash);
const fenced = (text) =>
  text.replace(/^ {4}.*\n(\n? {4}.*\n)*/gm, (code) => `~~~\n${code.replace(/^ {4}/gm, "")}~~~\n`);

const SAME = {
  "in a list item": inside("- ", "  "),
  "in a starred item": inside("* ", "  "),
  "in a numbered item": inside("10. ", "    "),
  "in an item, with tabs": inside("-\tItem\n\n\t", "\t"),
  "in an item of an item": inside("1. Item\n\n   - ", "     "),
  "in a quotation in an item": inside("1.  Item\n\n    > ", "    > "),
  "in an item in a quotation": inside("> - ", ">   "),
  "fenced, in an item": (text) => inside("-   ", "    ")(fenced(text)),
  "with en dashes": typeset("–"),
  "with em dashes": typeset("—"),
  "with minus signs": typeset("−"),
  "with no-break hyphens": typeset("‑"),
  "with en spaces": (text) => text.replaceAll(" ", "\u2002"),
};

describe.each(Object.entries(PAGES))("%s means the same", (_page, text) => {
  test("as its own code says", () => {
    expect(meaningOf(text)).toMatchObject({
      code: "t <- (RA) - (RB) RT <- t".split(" "),
      said: [],
    });
  });

  test.each(Object.entries(SAME))("%s", (_, rewrite) => {
    expect(meaningOf(rewrite(text))).toEqual(meaningOf(text));
  });
});

const [section, draft] = [PAGES["a section"], PAGES["a draft"]];

test.each([
  ["round bullets", section.replaceAll("* ", "• ")],
  ["dashes for bullets", section.replaceAll("* ", "– ")],
  ["no bullets", section.replaceAll("* ", "")],
  ["another label", fenced(section).replace("Pseudo-code", "RTL")],
  ["numbers for bullets", section.replaceAll("* ", "1. ")],
  ["its label as an item", section.replace("Pseudo-", "* Pseudo").replace(/^ {4}/gm, "      ")],
])("a section means the same with %s", (_, text) => {
  expect(meaningOf(text)).toEqual(meaningOf(section));
});

test("a draft means the same with its table as code", () => {
  expect(meaningOf(draft.replace(/^\|/gm, "    |"))).toEqual(meaningOf(draft));
});

test.each([
  ["code that is not indented", section.replace(/^ {4}/gm, ""), "no block of code"],
  ["code as list items", section.replace(/^ {4}/gm, "- "), "no block of code"],
  ["code under an item's label", section.replace("Pseudo", "- Pseudo"), "no block of code"],
  ["code on the label's line", section.replace(":\n\n    t", ": t"), "no block of code"],
  ["prose after the label", section.replace("code:", "code:\n\nAs follows."), "no block of code"],
  ["all of it indented", inside("    ", "    ")(section), "reads this label as code"],
  ["a last line out of its block", section.replace("    RT <-", "   RT <-"), "so it is not run"],
  ["a signature as an item", SIGNED.replace("    xor", "- xor"), "signature as prose"],
  ["a signature not indented", SIGNED.replace(/^ {4}/gm, ""), "signature as prose"],
  ["no rule in the table", draft.replace(/\|--.*\n/, ""), "row of hyphens"],
  ["a short rule", draft.replace("|-----|", "|"), "row of hyphens"],
  ["words in the header", draft.replace("0-5", "bits 0-5"), "a heading of bits"],
])("a page with %s is told so", (_, text, cause) => {
  expect(meaningOf(text).said).toEqual([expect.stringContaining(cause)]);
});

test.each(Object.entries(SAME).filter(([name]) => name.startsWith("in ")))(
  "a comment hides code, and does not end its block, %s",
  (_, rewrite) => {
    const commented = section.replace("    RT <-", "<!-- Once:\n    t <- 0\n-->\n$&");
    expect(meaningOf(rewrite(commented))).toEqual(meaningOf(section));
  },
);
