import { describe, expect, test } from "vitest";
import { json, scratch } from "../support.js";
import { COMMANDS, MACROS, SAMPLES } from "./support.js";

const utf16 = (text) => Buffer.from(text, "utf16le");
const noBreak = (blanks) => "\u00a0".repeat(blanks.length);

const ANY_FILE = {
  CRLF: (text) => text.replaceAll("\n", "\r\n"),
  "CR alone": (text) => text.replaceAll("\n", "\r"),
  "a byte-order mark": (text) => `\ufeff${text}`,
  "UTF-16": (text) => utf16(`\ufeff${text.replaceAll("\n", "\r\n")}`),
  "UTF-16, big-endian": (text) => utf16(`\ufeff${text}`).swap16(),
  "UTF-16 with no mark": utf16,
  "Latin-1": (text) => Buffer.from(text, "latin1"),
  "trailing blanks": (text) => text.replaceAll("\n", " \t \n"),
  "no final newline": (text) => text.trimEnd(),
  "blank lines at both ends": (text) => `\n\n${text}\n\n`,
};

const tabs = (text) => text.replace(/^( {4})+/gm, (blanks) => "\t".repeat(blanks.length / 4));
const minus = (sign) => (text) => text.replace(/(?<=[ <(,])-(?=[ \d])/g, sign);
const eachBlock = (rewrite) => (text) =>
  text.replace(/^ {4}.*\n(\n? {4}.*\n)*/gm, (code) => rewrite(code.replace(/^ {4}/gm, "")));
const indented = (text, blanks) => text.replace(/^(?=.)/gm, " ".repeat(blanks));

const BY_KIND = {
  "page.md": {
    tabs,
    "no-break spaces": (text) => text.replace(/ +/g, noBreak),
    "minus signs": minus("−"),
    "en dashes, from Windows": (text) => Buffer.from(minus("\x96")(text), "latin1"),
    "front matter": (text) => `---\ntitle: Adding\ntags:\n    - add: RT,RA\n---\n${text}`,
    "a rule at the top": (text) => `---\n\n${text}\n---\n`,
    fences: eachBlock((code) => `\`\`\`\n${code}\`\`\`\n`),
    "fences with a language": eachBlock((code) => `~~~ Pseudocode\n${code}~~~\n`),
    "indented code in fences": eachBlock((code) => `\`\`\`\n${indented(code, 4)}\`\`\`\n`),
    "deeper indentation": eachBlock((code) => indented(code, 8)),
    "a numbered list": (text) => `1. Item\n\n${indented(text, 3)}`,
    "a quotation": (text) => text.replace(/^/gm, "> "),
    "underlined headings": (text) => text.replace(/^# (.*)/gm, "$1\n====="),
    "a table without outer bars": (text) => text.replace(/^\||\|$/gm, ""),
  },
  "spec.yaml": {
    "no-break spaces in code": (text) => text.replace(/ <- /g, "\u00a0<-\u00a0"),
    "no-break spaces as indentation": (text) => text.replace(/^ +/gm, noBreak),
    "minus signs": minus("−"),
    "document markers": (text) => `%YAML 1.2\n---\n${text}...\n`,
    "deeper indentation": (text) => text.replace(/^ +/gm, "$&$&"),
  },
  "program.s": {
    tabs: (text) => text.replace(/ +/g, "\t"),
    "no-break spaces": (text) => text.replace(/ +/g, noBreak),
    "minus signs": minus("−"),
    capitals: (text) => text.toUpperCase(),
  },
  "state.json": {
    tabs: (text) => text.replace(/^ +/gm, "\t"),
    "no-break spaces": (text) => text.replace(/ +/g, noBreak),
  },
  "vectors.jsonl": {
    "blank lines between": (text) => text.replaceAll("\n", "\n\n"),
  },
};

const MEANINGS = {
  "board.yaml": { final: { r3: "0xff" } },
  "log.jsonl": { total: 3, passed: 3 },
  "page.md": { final: { r3: "0xa", r5: "0xfffffffffffffff7", cr0: "0x8" } },
  "spec.yaml": { final: { r3: "0x1b", r5: "0x1b", cr0: "0x4" } },
  "program.s": { steps: 5, final: { r3: "0xfffffffffffffffe", r4: "0xe" } },
  "state.json": { final: { r3: "0xfffffffffffffffb", r6: "0x201" } },
  "vectors.jsonl": { total: 2, passed: 2 },
};

describe.each(Object.entries(SAMPLES))("%s means the same with", (name, text) => {
  const meaningOf = (contents, file = name) =>
    json(...COMMANDS[name](scratch({ [file]: contents })(file)));

  test("nothing changed, in a path with spaces", async () => {
    expect(await meaningOf(text, `my files/a copy of ${name}`)).toMatchObject(MEANINGS[name]);
  });

  test.each(Object.entries({ ...ANY_FILE, ...BY_KIND[name] }))("%s", async (_, rewrite) => {
    expect(rewrite(text)).not.toBe(text);
    expect(await meaningOf(rewrite(text))).toEqual(await meaningOf(text));
  });
});

test.each(
  Object.entries({ ...ANY_FILE, tabs, "no-break spaces": (text) => text.replace(/ +/g, noBreak) }),
)("an included file means the same with %s", async (_, rewrite) => {
  const path = scratch({ ...MACROS, "macros.s": rewrite(MACROS["macros.s"]) });
  const { final } = await json("run", path("main.s"));
  expect(final).toMatchObject({ r3: "0x9", r4: "0x9", r5: "0x6", r6: "0xe", r7: "0xf" });
});
