import { spawnSync } from "node:child_process";
import { truncateSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { LIMITS } from "../../src/text/limits.js";
import { block } from "../spec/support.js";
import { BIN, json, msb0, scratch } from "../support.js";

const nested = (open, inner, close, depth) => open.repeat(depth) + inner + close.repeat(depth);
const blocks = (depth) =>
  Array.from(
    { length: depth },
    (_, n) => `${" ".repeat(n)}${n < depth - 1 ? "if 1 then" : "x <- 1"}`,
  ).join("\n");
const bomb = (levels) =>
  Array.from(
    { length: levels },
    (_, n) =>
      `k${n}: &k${n} [${Array(9)
        .fill(n ? `*k${n - 1}` : "1")
        .join(",")}]`,
  ).join("\n");

describe("pseudocode", () => {
  const evaluate = (code) => ["eval", scratch({ "code.txt": code })("code.txt")];

  test.each([
    ["brackets", `x <- ${nested("(", "1", ")", LIMITS.nesting)}`],
    ["blocks", blocks(LIMITS.nesting)],
    ["operators", `x <- 1${" * 1".repeat(LIMITS.operators)}`],
    ["a comment", `x <- 1 # ${"long ".repeat(LIMITS.lineLength)}`],
  ])("runs at the limit on %s", async (_, code) => {
    expect((await json(...evaluate(code))).locals).toEqual({ x: "0x1" });
  });

  test.each([
    ["brackets", `x <- ${nested("(", "1", ")", LIMITS.nesting + 1)}`, "brackets nest more than"],
    ["blocks", blocks(LIMITS.nesting + 1), "blocks nest more than"],
    ["braces", nested("if 1 {\n", "x = 1\n", "}\n", 500), "blocks nest more than"],
    ["a line", `x <- 1${" + 1".repeat(LIMITS.lineLength)}`, "longer than"],
    ["a sum", `x <- 1${"+1".repeat(2400)}`, "operators"],
    ["indices", `x <- 0b1${"[0]".repeat(1600)}`, "operators"],
    ["signs", `x <- ${"¬".repeat(4000)}1`, "nests too deeply"],
    ["a chain of conditions", `if 0: x = 1\n${"elif 0: x = 1\n".repeat(1500)}`, "arms"],
  ])("is refused past the limit on %s", async (_, code, message) => {
    const { status, err } = await msb0(...evaluate(code));
    expect([status, err]).toEqual([2, expect.stringContaining(message)]);
    expect(err).toMatch(/code.txt:\d+:\d+/);
  });
});

/** In a process of its own, so that a limit that does not hold ends in a failure and not a hang. */
function capped(...argv) {
  const node = ["--max-old-space-size=200", BIN, ...argv];
  return spawnSync(process.execPath, node, { encoding: "utf8", timeout: 90_000 });
}

describe("under a cap on memory and time", () => {
  const load = (name, contents) =>
    capped("show", "--no-bundled", "one", "--spec", scratch({ [name]: contents })(name));

  test.each([
    ["aliases that multiply", bomb(12), "aliases expand to more than"],
    ["an alias inside itself", "k: &k [*k]", "nests more than"],
    ["deep brackets", `k: ${nested("[", "1", "]", 20_000)}`, "nests more than"],
  ])("YAML with %s is refused", (_, text, message) => {
    const { status, stderr } = load("spec.yaml", `format: 1\n${text}`);
    expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
    expect(stderr).toMatch(/spec.yaml:\d+:\d+/);
  });

  test.each(["page.md", "spec.yaml"])("a %s of a gigabyte is refused", (name) => {
    const path = scratch({ [name]: "" })(name);
    truncateSync(path, 2 ** 30);
    const { status, stderr } = capped("show", "--no-bundled", "one", "--spec", path);
    expect([status, stderr]).toEqual([2, expect.stringMatching(/is larger than \d+ MiB/)]);
  });

  test.each(
    [
      ["page.md", "* a\n".repeat(2_000_000), "larger than 4 MiB"],
      ["page.md", "\n".repeat(1_000_000), "more than 200000 lines"],
      ["spec.yaml", `format: 1\nk: [${"1,".repeat(5_000_000)}]`, "more than 1000000 tokens"],
    ].map(([name, text, message]) => ({ name, text, message })),
  )("a $name with $message is refused", ({ name, text, message }) => {
    const { status, stderr } = load(name, text);
    expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
  });

  test("a page of long and deep oddities is read", () => {
    const size = 100_000;
    const oddities = [
      ..."> * [ ( a` | a 1 - #".split(" ").map((mark) => mark.repeat(size)),
      "* ".repeat(size),
      "<!--\n".repeat(size / 10),
      `[[!inline ${"a ".repeat(size)}`,
      `* a${" ".repeat(size)}b\n\nPseudo-code:\n${block("x <- 1")}`,
      block(`f(${" ".repeat(size)}`, `a${" ".repeat(size)}b`, `${" ".repeat(size)}x`),
      block("two: RT", `${"\u2003".repeat(size)}x`, ...Array(size / 10).fill(""), "x"),
      `|0-5|6-31|name|\n|-|-|-|\n|${"1 ".repeat(size)}|${"a".repeat(size)}|one|`,
    ];
    const { status, stderr } = load(
      "page.md",
      `${oddities.join("\n\nText\n\n")}\n${block("one: UI", "x <- UI")}`,
    );
    expect([status, stderr]).toEqual([1, expect.stringContaining("invalid-table")]);
  });
});
