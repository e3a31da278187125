import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { KEYWORDS } from "../../src/doc/highlight.js";
import { ROOT } from "../support.js";

const read = (path) => readFileSync(`${ROOT}${path}`, "utf8");

test("the editors and the reference colour every keyword of the grammar", () => {
  const keywords = [...read("grammar/pseudocode.ohm").matchAll(/key<(.*?)>/g)].flatMap(
    ([, spellings]) => spellings.match(/(?<=")[A-Za-z]+(?=")/g) ?? [],
  );
  expect(new Set(keywords)).toEqual(KEYWORDS);
  const coloured = JSON.parse(read("editors/vscode/pseudocode.tmLanguage.json"))
    .patterns.filter(({ name = "" }) => /^(keyword|storage)/.test(name))
    .map(({ match }) => new RegExp(`^(${match})$`));
  expect(keywords.filter((word) => !coloured.some((pattern) => pattern.test(word)))).toEqual([]);
});
