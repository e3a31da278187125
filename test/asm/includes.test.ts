import { readFileSync, symlinkSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { json, msb0, scratch } from "../support.js";

const including = (name) => `.include "${name}"\n`;
const wordsOf = async (...argv) =>
  (await json("asm", ...argv)).code.map((word) => parseInt(word, 16));

test("a file is looked for beside the one that includes it, then in each -I", async () => {
  const path = scratch({
    "src/main.s": ["a.s", "b.s", "sub/c.s", "sub/../a.s"].map(including).join(""),
    "src/a.s": ".long 1",
    "src/sub/c.s": including("a.s"),
    "src/sub/a.s": ".long 2",
    "one/a.s": ".long 3",
    "one/b.s": ".long 4",
    "two/b.s": ".long 5",
  });
  const words = await wordsOf(path("src/main.s"), "-I", path("one"), "-I", path("two"));
  expect(words).toEqual([1, 4, 2, 1]);
});

test("a guard lets two files include each other, and run takes -I", async () => {
  const guarded = (name, other) =>
    `.ifndef ${name}\n${name} = 1\n${including(other)}addi 3,3,1\n.endif`;
  const path = scratch({ "a.s": guarded("a", "b.s"), "b.s": guarded("b", "a.s") });
  expect((await json("run", "-e", including("a.s"), "-I", path())).final.r3).toBe("0x2");
});

describe("an include is refused", () => {
  const folders = () => {
    const path = scratch({ "src/in.s": "", "src2/out.s": ".long 7" });
    symlinkSync(path("src2/out.s"), path("src/link.s"));
    symlinkSync(path("src2"), path("src/linked"));
    return path;
  };

  test.each([
    ["above the folder", () => "../src2/out.s"],
    ["by a full path", (path) => path("src2/out.s")],
    ["through a link to a file", () => "link.s"],
    ["through a link to a folder", () => "linked/out.s"],
  ])("%s, unless -I allows it", async (_, nameIn) => {
    const path = folders();
    const argv = ["-e", including(nameIn(path)), "-I", path("src")];
    const { status, out, err } = await msb0("asm", ...argv);
    expect([status, out, err]).toEqual([2, "", expect.stringContaining("is not below")]);
    expect(await wordsOf(...argv, "-I", path("src2"))).toEqual([7]);
  });

  test("above the folder of an included file", async () => {
    const path = scratch({
      "a.s": including("sub/up.s"),
      "sub/up.s": including("../b.s"),
      "b.s": "",
    });
    const { err } = await msb0("asm", path("a.s"));
    expect(err).toMatch(/is not below .*sub\n.*up\.s:1:10[^]*included from .*a\.s:1:1/);
  });

  test.each([
    ["missing.s", "no such file"],
    ["sub", "not a plain file"],
    ["binary", "not text"],
    ["main.s", "nest more than"],
  ])("of %s, with that one message", async (name, cause) => {
    const binary = Uint8Array.of(0x7f, 0, 0, 0, 1, 2, 3, 0, 0);
    const path = scratch({ "main.s": `${including(name)}b later`, "sub/a": "", binary });
    const { status, err } = await msb0("asm", path("main.s"));
    expect([status, err.match(/^error.*/gm)]).toEqual([2, [expect.stringContaining(cause)]]);
    expect(err).toContain("main.s:1:");
  });

  test("in text that has no folder", async () => {
    expect((await msb0("asm", "-e", including("package.json"))).err).toContain("in no folder");
  });
});

test("the output never replaces an included file", async () => {
  const path = scratch({ "main.s": including("a.s"), "a.s": "nop" });
  expect((await msb0("asm", path("main.s"), "-o", path("a.s"))).status).toBe(2);
  expect(readFileSync(path("a.s"), "utf8")).toBe("nop");
});
