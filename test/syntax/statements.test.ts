import { describe, expect, test } from "vitest";
import { outline } from "./support.js";

describe("simple statements", () => {
  test.each([
    ["x<-1", "x ← 1"],
    ["x = a = b", "x ← (a = b)"],
    ["x <= a <= b", "x ← (a <= b)"],
    ["x := 1", "x ← 1"],
    ["x |= 1; y <<= 2; i++", "x |← 1; y <<← 2; i +← 1"],
    ["NIA <-iea a", "NIA ←iea a"],
    ["x <-ieas", "x ← ieas"],
    ["a, b <- b, a", "[a, b] ← [b, a]"],
    ["MEM(EA, 1)[0] <- 1", "MEM(EA, 1)[0] ← 1"],
    ["TRAP", "TRAP()"],
    ["...\nXXX later", "hole; hole"],
  ])("%j", (text, tree) => expect(outline(text)).toBe(tree));
});

describe("one conditional, in every dialect", () => {
  test.each([
    "if a then x <- 1\nelse x <- 2",
    "if a then x <- 1 else x <- 2",
    "if a then\n  x <- 1\nelse\n       x <- 2",
    "if a:\n    x = 1\nelse:\n    x = 2",
    "If a\n\tx = 1\nElse\n\tx = 2",
    "if a { x = 1; } else { x = 2; }",
    "if a\n{\nx = 1;\n}\nelse\n{\nx = 2;\n}",
    "if a then # why\r\n\r\n  x <- 1  \r\n  // so\r\nelse <!-- or\r\n  x <- 2\r\n",
  ])("%j", (text) => expect(outline(text)).toBe("if a {x ← 1} else {x ← 2}"));
});

describe("layout", () => {
  test.each([
    ["if a then\n  if b then x <- 1\nelse x <- 2", "if a {if b {x ← 1}} else {x ← 2}"],
    ["if a then\n  if b then x <- 1\n  else x <- 2", "if a {if b {x ← 1} else {x ← 2}}"],
    [
      "if a: f\nelif b: g\nelse if c: h\nelse: k",
      "if a {f()} else {if b {g()} else {if c {h()} else {k()}}}",
    ],
    ["if a then\n    x <- 1\n  y <- 2\nz <- 3", "if a {x ← 1; y ← 2}; z ← 3"],
    ["if a then\n\tx <- 1\n        y <- 2", "if a {x ← 1; y ← 2}"],
    ["if a then f; g", "if a {f(); g()}"],
    ["if (a) f(); g();", "if ⟨a⟩ {f()}; g()"],
    ["x <- (a |\nb)\ny <- 1", "x ← ⟨(a | b)⟩; y ← 1"],
    ["x <- a +\n    b", "x ← (a + b)"],
    ["x <- a ||\n     b ×\n     c", "x ← (a || (b * c))"],
    ["x <- a\n   || b\n   || c", "x ← ((a || b) || c)"],
    ["x <- a\n  + b", "x ← (a + b)"],
    ["x <- a // 2", "x ← (a / 2)"],
    ["x = a; // half", "x ← a"],
    ["x = a + 1; /* and one */", "x ← (a + 1)"],
    ["x <- 1 # it's (one", "x ← 1"],
  ])("%j", (text, tree) => expect(outline(text)).toBe(tree));

  test("a long chain of else-if is not deep", () => {
    const arms = Array.from({ length: 150 }, (_, n) => `else if a = ${n} then x <- ${n}`);
    expect(outline(["if b then x <- 0", ...arms].join("\n"))).not.toContain("invalid");
  });
});

describe("loops, switches and functions", () => {
  test.each([
    ["do i = 0 to n-1\n  f", "for i 0 up (n - 1) {f()}"],
    ["for i in 3 downto 0: f", "for i 3 down 0 {f()}"],
    ["for i, x in enumerate(v):\n  continue", "each [i, x] enumerate(v) {continue}"],
    ["do while a\n  if b then leave", "{} while a {if b {leave}} {}"],
    ["for (i = 0; i < n; i++) { f(); }", "{i ← 0} while (i < n) {f()} {i +← 1}"],
    [
      "switch (n)\n  case(1, 2):\n  case 3: f\n  default:\n    g",
      "switch ⟨n⟩ 1,2 {} 3 {f()} default {g()}",
    ],
    ["switch (n) {\ncase 1: f(); break;\n}", "switch ⟨n⟩ 1 {f()}"],
    ["def f(a, b):\n  return a, b", "def f(a,b) {return [a, b]}"],
    ["f(a):\n  return", "def f(a) {return}"],
    ["function f(int a) { stop }", "def f(a) {stop}"],
  ])("%j", (text, tree) => expect(outline(text)).toBe(tree));
});
