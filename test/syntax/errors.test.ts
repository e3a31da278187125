import { describe, expect, test } from "vitest";
import { readPage } from "../../src/spec/page/markdown.js";
import { YamlDocument } from "../../src/spec/yaml/document.js";
import { errorsIn, outline } from "./support.js";

describe("one mistake gets one message, at its place", () => {
  test.each([
    ["x <- a +", "1:9 the line ends too soon: expected a value"],
    ["x <- a + * b", '1:10 unexpected "*": expected a value'],
    ["x <- (a + b\ny <- 1\nz <- 2", '1:12 the line ends too soon: expected ")"'],
    ["x <- a[0:3\ny <- 1", '1:11 the line ends too soon: expected "]"'],
    ["x <- a + b)\ny <- 1", '1:11 unexpected ")"'],
    ["x <- (a +\n   $ b)", '2:4 unexpected "$": expected a value'],
    ["x <- 0b102", "1:6 0b102 is not a number"],
    ["x[0]", "1:1 this value is neither assigned nor used"],
    ["x == 1", '1:3 unexpected "==": expected an assignment'],
    ["if a = then\n  x <- 1\nelse\n  x <- 2", '1:8 unexpected "then": expected a value'],
    ["if a then x <- +\nelse x <- 2", '1:16 unexpected "+": expected a value'],
    ["if (a $) {\n  x = 1;\n} else {\n  x = 2;\n}", '1:7 unexpected "$": expected ")"'],
    ["if a {\n  x = 1;\n} else if $ {\n  x = 2;\n}", '3:11 unexpected "$": expected a value'],
    ["if a then f\nelse if $ then g\nelse h", '2:9 unexpected "$": expected a value'],
    ["do i = 0 to $\n  leave", '1:13 unexpected "$": expected a value'],
    ["switch ($)\n  case 1: f\n  default: g", '1:9 unexpected "$": expected a value'],
    ["switch (n)\n  case $: f\n  default: g", '2:8 unexpected "$": expected a value'],
    ["if a then\nx <- 1", "1:1 nothing is indented under this line"],
    ["x <- 1\nelse x <- 2", "2:1 this else has no if"],
    ["if a {\n  x = 1;", '1:6 this "{" is never closed'],
    ["if a then leave", "1:11 there is no loop here to jump out of"],
  ])("%j", (text, message) => expect(errorsIn(text)).toEqual([message]));
});

test("the lines round a mistake are still read", () => {
  expect(outline("x <- 1\ny <- $\nz <- 3")).toBe("x ← 1; invalid; z ← 3");
  expect(errorsIn("x <- $\ny <- 1\nz <- @")).toHaveLength(2);
});

describe("a place is that of the author's file", () => {
  const placeOfDollar = (text) => {
    const lines = text.slice(0, text.lastIndexOf("$")).split("\n");
    return [`${lines.length}:${lines.at(-1).length + 1} unexpected "$": expected a value`];
  };

  test.each([
    "# Title\n\n    x <- 1\n    y <- $\n",
    "Text\r\n\r\n    x <- 1\r\n\r\n      y ← ¬$\r\n",
    "\tif a then\n\t\ty <- $",
    "```\nx <- 1\n  y <- $\n```",
    "1. Item\n\n   ~~~\n   y <- $\n   ~~~",
    "* Item\n\n      y <- $",
    "> Quote\n>\n>     y <- $",
    "---\ntitle: x\n---\n<!-- open\n\n    x <- 1\n<!-- aside -->\n    y <- $",
    "\u00a0 \u00a0 y <- (1 +\n        $)",
  ])("in markdown: %j", (text) => {
    const { blocks } = readPage({ name: "page.md", text });
    expect(blocks.flatMap(({ snippet }) => errorsIn(snippet))).toEqual(placeOfDollar(text));
  });

  test.each([
    "code: y <- $",
    'code: "y <- $" # note',
    "code: 'y <- $'",
    "code: |\n  y <- 1\n\n  y <- 1\n  y <- $\n",
    "code: |- # y <- 1\r\n    if a then\r\n      y <- $\r\n",
    "first: &shared |\n  y <- $\ncode: *shared",
  ])("in YAML: %j", (text) => {
    const document = new YamlDocument({ name: "spec.yaml", text });
    expect(errorsIn(document.snippet(document.data.code, "code"))).toEqual(placeOfDollar(text));
  });
});
