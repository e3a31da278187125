import { describe, expect, test } from "vitest";
import { formatSource } from "../../src/fmt/format-source.js";
import { bundledSpec } from "../../src/node/bundled.js";

const spec = bundledSpec();

/** Every fixture is also checked for idempotence, and with Windows line endings. */
function expectFormatted(name, text, expected, width = 80) {
  const format = (each) => formatSource({ name, text: each }, spec, width);
  expect(format(text)).toMatchObject({ text: expected, diagnostics: [] });
  expect(format(expected).replacements).toEqual([]);
  const windows = (each) => each.replaceAll("\n", "\r\n");
  expect(format(windows(text)).text).toBe(windows(expected));
}

const lines = (...texts) => `${texts.join("\n")}\n`;

describe("spacing keeps each token's spelling", () => {
  test.each([
    ["RT<-(RA | 0)+EXTS( SI||0b00 )", "RT <- (RA|0) + EXTS(SI || 0b00)"],
    ["RT←¬ a⊕b×0xf_F", "RT ← ¬a ⊕ b × 0xf_F"],
    ["CR[ 4 * BF + 32 : 4 * BF + 35 ]<-[0]*4", "CR[4*BF+32:4*BF+35] <- [0] * 4"],
    ["x=y[f(i)+1:n]", "x = y[f(i) + 1 : n]"],
    ["x<-y[a- -1]", "x <- y[a - -1]"],
    ["x<-a< -1", "x <- a < -1"],
    ["If a<u b Then NIA<-iea CR<n + 1>.eq", "If a <u b Then NIA <-iea CR<n+1>.eq"],
    ["for(i=0,j=0;i<VL;i++){x|=c?a:b ;}", "for (i = 0, j = 0; i < VL; i++) { x |= c ? a : b; }"],
    ["for i in ( 0 .. n ).step_by( 2 ) :f( i )", "for i in (0..n).step_by(2): f(i)"],
    ["def  f( int a , * b ) : return a,b", "def f(int a, *b): return a, b"],
    ["uint8_t b [ 8 ],c=1", "uint8_t b[8], c = 1"],
    ["t<-{ a :1 , b:'x  #y' , }", "t <- {a: 1, b: 'x  #y',}"],
    ["...   and  so on", "...   and  so on"],
  ])("%s", (text, expected) => expectFormatted("a.pseudo", lines(text), lines(expected)));
});

describe("indentation follows the blocks as they are read", () => {
  test("lines that do not line up, and a dangling else", () =>
    expectFormatted(
      "a.pseudo",
      lines("if a then", "   if b then", "\tx <- 1", "     y <- 2", " else", "  z <- 3"),
      lines("if a then", "    if b then", "        x <- 1", "        y <- 2", "else", "    z <- 3"),
    ));

  test("braces, whatever the indentation inside them", () =>
    expectFormatted(
      "a.pseudo",
      lines("while (a)", "  {", "x++;", "if (b) {", "y--;", "} else {", "z++;", "   }", "}"),
      lines(
        "while (a)",
        "{",
        "    x++;",
        "    if (b) {",
        "        y--;",
        "    } else {",
        "        z++;",
        "    }",
        "}",
      ),
    ));

  test("the cases of a switch, and the break that ends one", () =>
    expectFormatted(
      "a.pseudo",
      lines("switch(n) {", "case(0):", "  x = 1;", "  break;", "default: x = 2;", "}"),
      lines(
        "switch (n) {",
        "    case (0):",
        "        x = 1;",
        "        break;",
        "    default: x = 2;",
        "}",
      ),
    ));
});

describe("comments", () => {
  test("go with the next line, or with the block that they close", () =>
    expectFormatted(
      "a.pseudo",
      lines("if a:", "#first", "  x = 1", "  //  last", "", "", "# next", "y = 2"),
      lines("if a:", "    #first", "    x = 1", "    //  last", "", "# next", "y = 2"),
    ));

  test("line up after code, with the lines that carry them on", () =>
    expectFormatted(
      "a.pseudo",
      lines("x<-1 # one", "     # more", "long<-2;// two", "y<-3"),
      lines("x <- 1     # one", "           # more", "long <- 2; // two", "y <- 3"),
    ));

  test("stay inside a line that the author broke", () =>
    expectFormatted(
      "a.pseudo",
      lines("x<-f(a<<1, # high", "     # between", "     b)"),
      lines("x <- f(a << 1, # high", "       # between", "       b)"),
    ));

  test("that silence a finding keep their line whole", () => {
    const text = lines("if first_condition then result <- something_long # msb0-ignore hole: why");
    expectFormatted("a.pseudo", text, text, 40);
    const above = lines(
      "# msb0-ignore hole: why",
      "if first_condition then result <- something_long",
    );
    expectFormatted("a.pseudo", above, above, 40);
  });
});

describe("a long line", () => {
  test.each([
    [
      "if first_condition then result <- something_long",
      ["if first_condition then", "    result <- something_long"],
    ],
    [
      "if first_condition and second_condition or third then x <- 1",
      ["if first_condition and second_condition or", "        third then", "    x <- 1"],
    ],
    [
      "result <- combine(first_argument, second_argument)",
      ["result <- combine(", "    first_argument, second_argument", ")"],
    ],
    [
      "result <- first_value if chosen else second_value",
      ["result <-", "    first_value if chosen else second_value"],
    ],
    [
      "return first_value if chosen else second_value",
      ["return first_value if chosen else second_value"],
    ],
  ])("%s", (text, expected) => expectFormatted("a.pseudo", lines(text), lines(...expected), 44));
});

describe("in a page", () => {
  const page = (...code) =>
    lines("Prose  x<-1 \t", "", "    add  r1,r2,r3", "", "* item", "", ...code, "", "|a|b|  ");

  test.each([
    ["a list", ["      if a:", "       x<-1"], ["      if a:", "          x <- 1"]],
    [
      "a quotation",
      ["> ```", "> x<-1", ">", ">", "> y<-2", "> ```"],
      ["> ```", "> x <- 1", ">", "> y <- 2", "> ```"],
    ],
    ["a bullet's own line", ["-     x<-1", "      y<-2"], ["-     x <- 1", "      y <- 2"]],
    ["tabs", ["End.", "", "\tif a:", "\t\tx<-1"], ["End.", "", "\tif a:", "\t    x <- 1"]],
    [
      "a signature and an HTML comment",
      ["End.", "", "    mix:  RT,RA", "", "    x<-RA", "<!-- y<-1 -->", "    RT<-x # a\u00a0b"],
      ["End.", "", "    mix:  RT,RA", "", "    x <- RA", "<!-- y<-1 -->", "    RT <- x # a\u00a0b"],
    ],
    ["another language", ["```js", "RT=1", "```"], ["```js", "RT=1", "```"]],
    ["real Python", ["```python", "x=f(n=1)", "```"], ["```python", "x=f(n=1)", "```"]],
  ])("only pseudocode changes: %s", (_, code, expected) =>
    expectFormatted("a.md", page(...code), page(...expected)),
  );

  test("a block with a syntax error is left, and the others are not", () => {
    const text = lines("    x<-1", "    y<-(2", "", "Then:", "", "    z<-3");
    expect(formatSource({ name: "a.md", text }, spec, 80)).toMatchObject({
      text: text.replace("z<-3", "z <- 3"),
      diagnostics: [{ severity: "warning", code: "syntax" }],
    });
  });
});

describe("in YAML", () => {
  test.each([
    [
      "a block",
      ["  f(x):   |  # why", "     if x:", "      return 1+2", "", "  g():   pass"],
      ["  f(x):   |  # why", "     if x:", "         return 1 + 2", "", "  g():   pass"],
    ],
    ["a plain value", ["  f(x): return x+1   # why"], ["  f(x): return x + 1   # why"]],
    ["a quoted value", ["  f(x): 'return x?1:2'"], ["  f(x): 'return x ? 1 : 2'"]],
    ["what would stop being YAML", ["  f(x): return x?1:2"], ["  f(x): return x?1:2"]],
    ["an escape", ['  f(x): "return \\u00acx+1"'], ['  f(x): "return \\u00acx+1"']],
    [
      "a folded value",
      ["  f(x): >", "    return x+", "    1"],
      ["  f(x): >", "    return x+", "    1"],
    ],
    [
      "an anchor",
      ["  f(x): &same return x+1", "  g(x): *same"],
      ["  f(x): &same return x + 1", "  g(x): *same"],
    ],
    [
      "a value that is too long",
      ["  f(x): return first_long_name(x) + second_long_name(x) + third_long_name(x)+fourth(x, 1)"],
      [
        "  f(x): |",
        "    return first_long_name(x) + second_long_name(x) + third_long_name(x) +",
        "        fourth(x, 1)",
      ],
    ],
    [
      "a long value above a comment that a block would take in",
      [
        "  f(x): return first_long_name(x) + second_long_name(x) + third_long_name(x)+fourth(x, 1)",
        "      # why",
      ],
      [
        "  f(x): return first_long_name(x) + second_long_name(x) + third_long_name(x) + fourth(x, 1)",
        "      # why",
      ],
    ],
    [
      "expressions, and no other text",
      ["views: { V: a+1 }", "instructions:", "  i: { title: a+1, source: [{ when: a=1 }] }"],
      ["views: { V: a + 1 }", "instructions:", "  i: { title: a+1, source: [{ when: a = 1 }] }"],
    ],
  ])("%s", (_, text, expected) =>
    expectFormatted(
      "a.yaml",
      lines("format:   1", "functions:", ...text),
      lines("format:   1", "functions:", ...expected),
    ),
  );
});
