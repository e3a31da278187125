import { spawnSync } from "node:child_process";
import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { format } from "prettier";
import { describe, expect, test } from "vitest";
import * as plugin from "../../src/node/prettier-plugin.js";
import { BIN, json, msb0, scratch } from "../support.js";

const SPEC = "format: 1\nfunctions:\n  f(x):   return x+1\n";

describe("msb0 fmt", { timeout: 30_000 }, () => {
  test("prints one file, and leaves it", async () => {
    const path = scratch({ "a.pseudo": "x<-1\n" })("a.pseudo");
    expect(await msb0("fmt", path)).toEqual({ status: 0, out: "x <- 1\n", err: "" });
    expect(await json("fmt", path)).toEqual({
      files: [{ file: path, changed: true, text: "x <- 1\n" }],
      diagnostics: [],
    });
    expect(readFileSync(path, "utf8")).toBe("x<-1\n");
  });

  test("--check lists what --write then changes, and other YAML is left", async () => {
    const other = "functions:\n  f: a=1\n";
    const at = scratch({ "a.md": "    x<-1\n", "b.yaml": SPEC, "c.md": "Fine.\n", "d.yml": other });
    const out = `${at("a.md")}\n${at("b.yaml")}\n`;
    expect(await msb0("fmt", "--check", at())).toMatchObject({ status: 1, out });
    expect(await msb0("fmt", "--write", at())).toMatchObject({ status: 0, out });
    expect(await msb0("fmt", "--check", at(), at("d.yml"))).toMatchObject({ status: 0, out: "" });
    expect(readFileSync(at("d.yml"), "utf8")).toBe(other);
    expect(readdirSync(at())).toHaveLength(4);
  });

  test("--write replaces the file in one step, through a link and with its mode", async () => {
    const at = scratch({ "a.pseudo": "x<-1\n" });
    chmodSync(at("a.pseudo"), 0o600);
    symlinkSync(at("a.pseudo"), at("link.pseudo"));
    const { ino } = statSync(at("a.pseudo"));
    await msb0("fmt", "--write", at("link.pseudo"));
    expect(readFileSync(at("a.pseudo"), "utf8")).toBe("x <- 1\n");
    expect(lstatSync(at("link.pseudo")).isSymbolicLink()).toBe(true);
    expect(statSync(at("a.pseudo")).mode & 0o777).toBe(0o600);
    expect(statSync(at("a.pseudo")).ino).not.toBe(ino);
  });

  test.each([
    ["UTF-8 with a mark", (text) => Buffer.from(`\ufeff${text}`)],
    ["UTF-16", (text) => Buffer.from(`\ufeff${text}`, "utf16le")],
    ["big-endian UTF-16", (text) => Buffer.from(text, "utf16le").swap16()],
    ["Latin-1", (text) => Buffer.from(text, "latin1")],
  ])("--write keeps %s", async (_, encode) => {
    const path = scratch({ "a.md": encode("Café\n\n    x<-¬y") })("a.md");
    await msb0("fmt", "--write", path);
    expect(readFileSync(path)).toEqual(encode("Café\n\n    x <- ¬y"));
  });

  test("a syntax error is placed, and that code is left", async () => {
    const path = scratch({ "a.pseudo": "x<-1\ny<-)\n" })("a.pseudo");
    const { status, err } = await msb0("fmt", "--write", path);
    expect([status, readFileSync(path, "utf8")]).toEqual([1, "x<-1\ny<-)\n"]);
    expect(err).toContain("a.pseudo:2:");
  });

  test("misuse changes nothing", async () => {
    const at = scratch({ "a.pseudo": "x<-1\n" });
    const misuses = [
      ["--write", at(), at("none")],
      ["--write", "--check", at()],
      [at()],
      ["--write", "-"],
    ];
    for (const argv of misuses) expect((await msb0("fmt", ...argv)).status).toBe(2);
    expect(readFileSync(at("a.pseudo"), "utf8")).toBe("x<-1\n");
  });

  test("the width is Prettier's", async () => {
    const code = "if first_condition then result <- something_long\n";
    const at = scratch({ "a.pseudo": code, "b/a.pseudo": code, "b/.prettierrc": "printWidth: 40" });
    expect((await msb0("fmt", "--check", at())).out).toBe(`${at("b/a.pseudo")}\n`);
  });

  test("reads standard input under a name", () => {
    const argv = [BIN, "fmt", "-", "--stdin-filepath", "a.md"];
    const { stdout } = spawnSync(process.execPath, argv, { input: "a=b\n\n    x<-1\n" });
    expect(String(stdout)).toBe("a=b\n\n    x <- 1\n");
  });
});

describe("the Prettier plugin", () => {
  const prettier = (filepath, text) => format(text, { filepath, plugins: [plugin] });

  test.each([
    ["a.pseudo", "if a:\n x<-1", "if a:\n    x <- 1\n"],
    ["a.mdwn", "* prose  \n\nAnd\n\n    x<-1\n", "* prose  \n\nAnd\n\n    x <- 1\n"],
    [
      "a.md",
      "* a\n\n  ```pseudocode\n  if a:\n   x<-1\n  ```\n",
      "- a\n\n  ```pseudocode\n  if a:\n      x <- 1\n  ```\n",
    ],
    ["a.yaml", SPEC, "format: 1\nfunctions:\n  f(x): return x + 1\n"],
    ["two.yaml", "format: 1\nname:   x\n---\nformat: 2\n", "format: 1\nname: x\n---\nformat: 2\n"],
    ["merges.yaml", "format: 1\na:   &a {}\n<<: *a\n", "format: 1\na: &a {}\n<<: *a\n"],
    ["other.yaml", "functions:\n  f:   a=1\n", "functions:\n  f: a=1\n"],
  ])("formats %s", async (name, text, expected) => {
    expect(await prettier(name, text)).toBe(expected);
  });

  test("reports a syntax error in the file", async () => {
    await expect(prettier("a.pseudo", "x <- 1\ny <- )\n")).rejects.toThrow("a.pseudo:2:");
    await expect(prettier("a.yaml", SPEC.replace("+1", "+)"))).rejects.toMatchObject({
      loc: { start: { line: 3 } },
    });
  });
});
