import { expect, test } from "vitest";
import { json, msb0, scratch } from "../support.js";

const page = (body) =>
  `# A page\n\n    twist: RT,RA,RB\n\n    ${body.replaceAll("\n", "\n    ")}\n`;

test.each([
  ["a syntax error", "p.md", page("RT <- (RA) + * 2"), "syntax", "5:18", "RT <- (RA) + * 2"],
  [
    "a bad slice",
    "p.md",
    page("RT <- (RB)[60:64]"),
    "slice-out-of-range",
    "5:16",
    "RT <- (RB)[60:64]",
  ],
  ["an unknown name", "p.md", page("sum <- 1\nRT <- sun"), "unknown-name", "6:11", "RT <- sun"],
  ["an endless loop", "p.md", page("do while 1\n  RT <- 0"), "endless-loop", "5:5", "do while 1"],
  [
    "malformed YAML",
    "s.yaml",
    "format: 1\ninstructions:\n  a: b: c\n",
    "yaml-syntax",
    "3:6",
    "a: b: c",
  ],
  [
    "a bad slice in YAML",
    "s.yaml",
    "format: 1\ninstructions:\n  twist:\n    syntax: twist RT,RA,RB\n    pseudocode: |\n      RT <- (RA)[64]\n",
    "index-out-of-range",
    "6:18",
    "RT <- (RA)[64]",
  ],
])(
  "%s is reported with its file, line, column and text",
  async (_what, name, text, code, at, line) => {
    const path = scratch({ [name]: text })(name);
    const { status, err } = await msb0("run", "--spec", path, "-e", "twist 3,4,5");
    expect(status).toBe(1);
    for (const part of [`error[${code}]`, `${path}:${at}`, line]) expect(err).toContain(part);
  },
);

test("a program that never ends is stopped where it loops, unless a count was asked for", async () => {
  const { status, err } = await msb0("run", "-e", "b .");
  expect([status, err]).toEqual([1, expect.stringMatching(/endless-loop[^]*-e:1:1/)]);
  expect(await json("run", "-e", "b .", "--max-steps", "5")).toEqual({
    steps: 5,
    final: { pc: "0x10000" },
  });
});

test.each([
  [["run"], 2, "a file or -e"],
  [["run", "no-such-file.s"], 2, "no such file"],
  [["run", "-e", "nop", "--max-steps", "many"], 2, "whole number"],
  [["run", "-e", "nop", "--set", "r3"], 2, "KEY=VALUE"],
  [["run", "-e", "nop", "--set", "ctrr=1"], 1, "did you mean ctr?"],
  [["run", "-e", "nop", "--set", "cr0=16"], 1, "cannot hold"],
  [["run", "-e", "addd 1,2,3"], 1, "did you mean add"],
  [["run", "-e", ".long 0"], 1, "illegal-instruction"],
  [["run", "-e", "nop", "--no-bundled"], 1, "nop is not an instruction"],
  [["eval", "examples/draft.md:1"], 2, "not in a block"],
  [["show", "nothing"], 1, "not an instruction"],
  [["frobnicate"], 2, "unknown command"],
])("%j exits %i", async (argv, expected, message) => {
  const { status, err } = await msb0(...argv);
  expect([status, err]).toEqual([expected, expect.stringContaining(message)]);
});

test("show prints a function that diff may name", async () => {
  const { out } = await msb0("show", "is_skipped");
  expect(out).toMatch(
    /^is_skipped\(mask, int step\)\n\nPseudocode .*masks\.yaml:\d+\)\n {2}return /,
  );
});

test("with --json a failure is still one document", async () => {
  const { out } = await msb0("run", "-e", "nop; add 1,2", "--json");
  expect(JSON.parse(out).diagnostics).toMatchObject([
    { file: "-e", line: 1, column: 6, code: "wrong-operand" },
  ]);
});

test("a state file keeps 64-bit numbers exact, and --set overrides it", async () => {
  const path = scratch({
    "s.json": '{"r4": 18446744073709551613, "r5": "0b1", "mem": {"0x2000": "07"}}',
  })("s.json");
  const { final } = await json(
    "run",
    "-e",
    "add 3,4,5; lbz 6,0x2000(0)",
    "--state",
    path,
    "--set",
    "r5=-1_0",
  );
  expect(final).toEqual({ r3: "0xfffffffffffffff3", r6: "0x7", pc: "0x10008" });
});

test.each([
  ["show", "ad"],
  ["show", "sv.ad"],
  ["asm", "-e", "ad 3,4,5"],
])("a mnemonic of two letters gets a suggestion from %s", async (...argv) => {
  expect((await msb0(...argv)).err).toContain("did you mean add?");
});

test("diff shows a changed line's tabs, and none of its other control characters", async () => {
  const page = (value) => `~~~asm\nli\t3,${value} # \x1b[2J\n~~~\n`;
  const path = scratch({ "old.md": page(1), "new.md": page(2) });
  expect((await msb0("diff", path("old.md"), path("new.md"))).out).toContain(
    "+ li\t3,2 # \ufffd[2J",
  );
});

test.each([
  [["run", "examples/draft.md"], "give it with --spec"],
  [["diff", "HEAD", "examples/draft.md"], "as in HEAD:./page.md"],
])("%j is shown the right way", async (argv, hint) => {
  const { status, err } = await msb0(...argv);
  expect([status, err]).toEqual([2, expect.stringContaining(hint)]);
});
