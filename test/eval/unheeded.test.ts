import { describe, expect, test } from "vitest";
import { msb0, set } from "../support.js";

const messagesOf = async (code, settings, as?) => {
  const { status, err } = await msb0(
    "eval",
    "-e",
    code,
    ...set(settings),
    ...(as ? ["--as", as] : []),
  );
  expect(status, err).toBe(0);
  return err;
};

describe("eval says what had no effect", () => {
  test.each([
    ["x <- count", "count=1 cuont=2", "", /cuont has no effect[^]*did you mean count/],
    [
      "x <- SVRMmode.ALL",
      "SVRMmode.All=1",
      "sv.bc 12,2,8",
      /All has no effect[^]*did you mean ALL/,
    ],
    ["RT <- (RA)", "", "sv.addi/ew=8 3,4,0", /\/ew=8 has no effect/],
    ["for i in range(VL): iregs[i] <- 1", "", "", /VL is 0/],
  ])("%s with %s %s", async (code, settings, as, message) => {
    expect(await messagesOf(code, settings, as)).toMatch(message);
  });

  test.each([
    ["x <- RT.isvec", "RT=3 RT.isvec=1 r9=1 XLEN=8", ""],
    ["x <- predicate_masked_out(0)", "predicate=1", ""],
    ["x <- predicate_bit", "predicate=1", "sv.bc 12,2,8"],
    ["def f(a, b): return a", "a=1 b=2", ""],
    ["x <- op(1)", "SI=5", "addi 3,4,0"],
    ["x <- predicate[0]", "", "sv.addi/m=r3 3,4,0"],
    ["x <- VL", "vl=0", ""],
  ])("and nothing for %s with %s %s", async (code, settings, as) => {
    expect(await messagesOf(code, `${settings} vl=0`, as)).toBe("");
  });
});
