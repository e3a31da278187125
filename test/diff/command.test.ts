import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { describe, expect, it, onTestFinished } from "vitest";
import { BIN, lacks, msb0, scratch, shared, sharedLines, long } from "../support.js";
import { page, PATIENCE } from "./support.js";

const shift = (first) => page(`foo: RT,RA,RB\n\nn <- (RB)[${first}:63]\nRT <- (RA) << n`);
const resultsOf = async (...args) =>
  JSON.parse((await msb0("diff", ...args, "--json")).out).results;

/** Runs the commands that a report offers, and gives what each prints. */
function replayed(report, cwd) {
  const define = `msb0() { "${process.execPath}" "${BIN}" "$@"; }`;
  return [...report.matchAll(/^ +(?:old|new) ((?:d=|msb0 ).*)$/gm)].map(([, command]) =>
    execFileSync("bash", ["-c", `${define}\n${command}`], {
      cwd,
      encoding: "utf8",
      stdio: "pipe",
      env: { ...process.env, TMPDIR: cwd },
    }),
  );
}

describe("msb0 diff", { timeout: PATIENCE }, () => {
  it("shows the input, both results, where the runs part, and commands that replay it", async () => {
    const at = scratch({ "old one.md": shift(58), "it's new.md": shift(59) });
    const { status, out } = await msb0("diff", at("old one.md"), at("it's new.md"));
    expect(status).toBe(1);
    expect(out).toContain(
      "foo  different\n  foo r3,r4,r5   with r4=0x1 r5=0x20\n  r3   old 0x100000000   new 0x1\n",
    );
    expect(out).toContain("it's new.md:6   n <- (RB)[59:63]   => n = 0b00000");
    expect(replayed(out, at())).toEqual([
      expect.stringContaining("r3 = 0x100000000\n"),
      expect.stringContaining("r3 = 0x1\n"),
    ]);
  });

  it("fails on what is unsettled only with --strict", async () => {
    const at = scratch({ "a.md": page("addi 3,4,1\nnop"), "b.md": page("addi 3,4,2\nnop") });
    expect((await msb0("diff", at("a.md"), at("b.md"))).status).toBe(0);
    expect((await msb0("diff", at("a.md"), at("b.md"), "--strict")).status).toBe(1);
    expect(await msb0("diff", at("a.md"), at("a.md"), "--strict")).toMatchObject({
      status: 0,
      out: "nothing has changed\n",
    });
  });

  it("takes single blocks, and whole files of pseudocode", async () => {
    const at = scratch({
      "a.md": page("CTR <- CTR + 1", "or", "CTR <- CTR - 1"),
      "b.txt": "CTR <- 1 + CTR",
      "c.md": shift(58),
      "d.md": shift(59),
    });
    expect(await resultsOf(at("a.md:4"), at("b.txt"))).toMatchObject([{ verdict: "equivalent" }]);
    const { out } = await msb0("diff", at("a.md:4"), at("a.md:10"));
    expect(replayed(out, at())).toEqual([
      expect.stringContaining("ctr = 0x1\n"),
      expect.stringContaining("ctr = 0xffff"),
    ]);
    expect(await resultsOf(at("c.md:6"), at("d.md:6"))).toMatchObject([
      { name: "foo", verdict: "different" },
    ]);
  });

  it("lays --spec under both sides, and narrows to --only", async () => {
    const both = (sum) => page(`foo: RT,RA\n\nRT <- ${sum}`, "and", `bar: RT,RA\n\nRT <- ${sum}`);
    const at = scratch({
      "lib.md": page("def twice(x):\n    return x + x"),
      "a.md": both("twice((RA))"),
      "b.md": both("(RA) + (RA)"),
    });
    const results = await resultsOf(
      at("a.md"),
      at("b.md"),
      "--spec",
      at("lib.md"),
      "--only",
      "bar",
    );
    expect(results).toMatchObject([{ name: "bar", verdict: "equivalent" }]);
  });

  it("keeps a page's text inside code in markdown", async () => {
    const text = (word) => `# a | \`b\` <img>\n\n    \`\`\`\n    ${word} @someone\n`;
    const at = scratch({ "a.md": text("one"), "b.md": text("two ````") });
    const { out } = await msb0("diff", at("a.md"), at("b.md"), "--format", "markdown");
    expect(out).toContain("| `` b.md: a \\| `b` <img> `` | not-compared |");
    expect(out).toMatch(/\n`````text\n[^]*\+ two ```` @someone\n[^]*\n`````\n$/);
  });

  it.each([
    [["bundled"], "takes two sides"],
    [["bundled", "absent.md"], "no such file"],
    [["bundled", "bundled", "--only", "ad"], "neither side has ad"],
    [["bundled", "bundled", "--json", "--format", "markdown"], "cannot both"],
    [["bundled", "--", "--help:page.md"], "is not a revision"],
  ])("refuses %j", async (args, message) => {
    expect(await msb0("diff", ...args)).toMatchObject({
      status: 2,
      err: expect.stringContaining(message),
    });
  });
});

describe.skipIf(lacks("git"))("a side in git", { timeout: PATIENCE }, () => {
  it("is a file, a folder or a block, whatever its name", async () => {
    const name = "my pages/a $x;é.md";
    const at = scratch({ [name]: shift(58), "my pages/same.md": page("CTR <- 0") });
    const git = (...args) =>
      execFileSync(
        "git",
        ["-c", "user.name=test", "-c", "user.email=test@example.invalid", ...args],
        { cwd: at(), stdio: "pipe" },
      );
    for (const args of [["init"], ["add", "."], ["commit", "-m", "First"]]) git(...args);
    writeFileSync(at(name), shift(59));
    const before = process.cwd();
    process.chdir(at("my pages"));
    onTestFinished(() => process.chdir(before));
    const different = [
      { name: "foo", verdict: "different", places: { old: { file: `HEAD:${name}` } } },
    ];
    expect(await resultsOf("HEAD:my pages", ".")).toMatchObject(different);
    expect(await resultsOf(`HEAD:${name}:6`, at(`${name}:6`))).toMatchObject(different);
    const { out } = await msb0("diff", "HEAD:./", ".");
    expect(replayed(out, at("my pages"))[0]).toContain("r3 = 0x100000000\n");
    expect(await msb0("diff", "HEAD:other", ".")).toMatchObject({
      status: 2,
      err: expect.stringContaining("HEAD has no such"),
    });
    expect(await msb0("diff", "nowhere:./", ".")).toMatchObject({
      status: 2,
      err: expect.stringContaining("git says"),
    });
  });
});

describe.skipIf(lacks("shared"))("real edits", { timeout: 2 * PATIENCE }, () => {
  const corpus = (...parts) => shared("corpus", ...parts);
  const wiki = (commit) =>
    resultsOf(
      corpus("wiki-edits", commit, "old"),
      corpus("wiki-edits", commit, "new"),
      "--timeout",
      "0",
    );

  it("agrees with the labels of upstream's changes", async () => {
    const changes = sharedLines("corpus", "changes.jsonl").filter((_, at) => at % 3 === 0);
    for (const { id, before, after, label } of changes) {
      const at = scratch({ "a.mdwn": before, "b.mdwn": after });
      const [{ verdict, side }] = await resultsOf(at("a.mdwn"), at("b.mdwn"), "--timeout", "200");
      expect(side ? `${side === "old" ? "before" : "after"}-${verdict}` : verdict, id).toBe(label);
    }
  });

  long("reads the wiki's commits", async () => {
    const has = (wanted) => expect.arrayContaining([expect.objectContaining(wanted)]);
    expect(await wiki("58023fd7")).toEqual(
      has({ notes: ["LRu and SNZ change places (bit 5 and bit 22), in every row"] }),
    );
    expect(await wiki("e258c16b")).toEqual(has({ kind: "example" }));
    const { old, new: recent } = (await wiki("92274475")).find(
      ({ counterexample }) => counterexample,
    ).counterexample;
    expect(old.final.ctr).not.toBe(recent.final.ctr);
  });

  long("shows where the draft transfers depart from their intent", async () => {
    const only = ["mtcrrweird", "crweirder", "mcrfm", "mtcrweird"];
    const results = await resultsOf(
      "bundled",
      corpus("drafts/cr_int_predication.mdwn"),
      "--timeout",
      "200",
      ...only.flatMap((name) => ["--only", name]),
    );
    expect(only.map((name) => results.find((result) => result.name === name).verdict)).toEqual([
      "different",
      "different",
      "equivalent",
      "equivalent",
    ]);
  });
});
