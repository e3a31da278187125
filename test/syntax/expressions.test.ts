import { describe, expect, test } from "vitest";
import { expression, outline } from "./support.js";

describe("precedence", () => {
  test.each([
    ["a + b * c", "(a + (b * c))"],
    ["a - b - c", "((a - b) - c)"],
    ["a / b % c * d", "(((a / b) % c) * d)"],
    ["a + b << c + 1", "((a + b) << (c + 1))"],
    ["a || b << c", "(a || (b << c))"],
    ["p || q = r", "((p || q) = r)"],
    ["p = 1 & q = 2", "((p = 1) & (q = 2))"],
    ["a ^ b & c", "((a ^ b) & c)"],
    ["a | b & c", "(a | (b & c))"],
    ["a or b and c | d", "(a or (b and (c | d)))"],
    ["not a = b and c", "((not (a = b)) and c)"],
    ["¬a & b", "((¬ a) & b)"],
    ["-a[0] * b", "((- a[0]) * b)"],
    ["[0]*XLEN/2", "((XLEN of 0) / 2)"],
    ["[0]*48 || UI", "((48 of 0) || UI)"],
    ["a ? b : c ? d : e", "choose(a, b, choose(c, d, e))"],
    ["a + 1 if b = 0 else c", "choose((b = 0), (a + 1), c)"],
  ])("%s", (text, tree) => expect(expression(text)).toBe(tree));
});

describe("values", () => {
  test.each([
    ["0b0011", "3:4"],
    ["0x00_ff", "255:16"],
    ["07", "7"],
    ["18446744073709551615", "18446744073709551615"],
    ["'a # b'", '"a # b"'],
    ["(RA)", "⟨RA⟩"],
    ["(RA|0)", "or-zero(RA)"],
    ["(RA|0b0)", "⟨(RA | 0:1)⟩"],
    ["(RS) [32:63]", "⟨RS⟩[32 to 63]"],
    ["x[0..3]", "x[0 to 3]"],
    ["x[a ? 1 : 2]", "x[choose(a, 1, 2)]"],
    ["CR{BF}[0]", "CR{BF}[0]"],
    ["CR<BF+1>.eq", "CR{(BF + 1)}.eq"],
    ["a < b", "(a < b)"],
    ["a <u b", "(a <u b)"],
    ["a <up", "(a < up)"],
    ["x.class.Zero", "x.class.Zero"],
    ["v.any(1)", "any(v, 1)"],
    ["(a, b)", "[a, b]"],
    ["{0: 1, k: 2}", "{0, 1; k, 2}"],
    ["iffy + format + order + note", "(((iffy + format) + order) + note)"],
  ])("%s", (text, tree) => expect(expression(text)).toBe(tree));
});

describe("the book's glyphs mean what their plain spellings do", () => {
  test.each([
    ["x ← 1", "x <- 1"],
    ["NIA ←iea x", "NIA <-iea x"],
    ["x <- ¬a", "x <- ~a"],
    ["x <- a ≠ b", "x <- a != b"],
    ["x <- a ¬= b", "x <- a != b"],
    ["x <- a ≤ b", "x <- a <= b"],
    ["x <- a ≥u b", "x <- a >=u b"],
    ["x <- a × b ÷ c", "x <- a * b / c"],
    ["x <- [0] × 4", "x <- [0] * 4"],
    ["x <- a ⊕ b ∧ c ∨ d", "x <- a ^ b & c | d"],
    ["x <- −a – b", "x <- -a - b"],
    ["x <− a", "x <- a"],
    ["x <– a", "x <- a"],
    ["x <- “a”", "x <- 'a'"],
    ["x <- ‘a # b’", "x <- 'a # b'"],
    ["x\u00a0<-\u2009a\u202f+ b", "x <- a + b"],
    ["x −= 1", "x -= 1"],
  ])("%s", (glyphs, plain) => {
    expect(outline(plain)).not.toContain("invalid");
    expect(outline(glyphs)).toBe(outline(plain));
  });
});
