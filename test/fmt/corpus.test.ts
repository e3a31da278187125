import { describe, expect, test } from "vitest";
import { formatSource } from "../../src/fmt/format-source.js";
import { regionsIn } from "../../src/fmt/regions.js";
import { bundledSpec } from "../../src/node/bundled.js";
import { filesUnder, readSource } from "../../src/node/files.js";
import { isPage } from "../../src/spec/file-kinds.js";
import { codeOf } from "../../src/spec/page/definitions.js";
import { readPage } from "../../src/spec/page/markdown.js";
import { parsePseudocode } from "../../src/syntax/parse.js";
import { snippetText, textOf, wholeFile } from "../../src/text/source.js";
import { lacks, shared, long } from "../support.js";

function meaningOf(snippet) {
  const { statements, comments } = parsePseudocode(snippet);
  const tree = JSON.stringify(statements, (key, value) =>
    key === "span" ? undefined : typeof value === "bigint" ? `${value}` : value,
  );
  return { tree, comments: comments.map((span) => textOf(span).trimEnd()) };
}

function blocksOf(source) {
  const page = readPage(source);
  return page.blocks.map((block) => codeOf(page, block));
}

/** Each block's tree and comments, all the text between blocks, and every character but spaces. */
function contentsOf(source, code) {
  const prose = [...code, undefined].map((snippet, at) =>
    source.text.slice(code[at - 1]?.span.end, snippet?.span.start).replace(/[ \t]+$/, ""),
  );
  return { blocks: code.map(meaningOf), prose, marks: source.text.replace(/\s/g, "") };
}

/** Gives the number of blocks that changed. */
function expectKept(source, codeIn) {
  const { text, replacements, diagnostics } = formatSource(source, bundledSpec(), 80);
  const refused = diagnostics.filter(({ message }) => message.includes("would change"));
  expect(refused, source.name).toEqual([]);
  if (replacements.length === 0) return 0;
  const after = { ...source, text };
  expect(contentsOf(after, codeIn(after)), source.name).toEqual(contentsOf(source, codeIn(source)));
  expect(formatSource(after, bundledSpec(), 80).text, source.name).toBe(text);
  return replacements.length;
}

describe.skipIf(lacks("shared"))("fmt keeps trees and comments, and is idempotent", () => {
  const expectAllKept = (folder, least) => {
    const pages = filesUnder(folder).filter(isPage).map(readSource);
    const changed = pages.reduce((sum, page) => sum + expectKept(page, blocksOf), 0);
    expect(changed).toBeGreaterThan(least);

    const left = pages.flatMap((page) => {
      const taken = new Set(regionsIn(page, bundledSpec()).map(({ code }) => code));
      return blocksOf(page).filter((code) => !taken.has(code));
    });
    for (const text of new Set(left.map(snippetText)))
      expectKept({ name: "block.pseudo", text }, (source) => [wholeFile(source)]);
  };
  test("on the draft pages, and on each block that it leaves there", () =>
    expectAllKept(shared("corpus/drafts"), 0));
  long("on every page of the corpus", () => expectAllKept(shared("corpus"), 200));
});
