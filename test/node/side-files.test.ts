import { execFileSync } from "node:child_process";
import { mkdirSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { commitAll, enter, git } from "../git.js";
import { lacks, msb0, scratch } from "../support.js";

const page = (sign, name = "foo") => `    ${name}: RT,RA,RB\n\n    RT <- (RA) ${sign} (RB)\n`;
const refusal = (message) => ({ status: 2, err: expect.stringContaining(message) });

async function verdicts(...sides) {
  const { status, out, err } = await msb0("diff", ...sides, "--strict", "--json");
  expect(err).toBe("");
  return [status, ...JSON.parse(out).results.map(({ name, verdict }) => `${name} ${verdict}`)];
}

describe.skipIf(lacks("git"))("a submodule", () => {
  /** Two commits, between which `+` becomes `-` in the submodule spec/lib. */
  function setUp() {
    const at = scratch({ "lib/pages/a.md": page("+"), "top/spec/b.md": page("&", "bar") });
    commitAll(at("lib"));
    commitAll(at("top"));
    git(at("top"), "submodule", "add", at("lib"), "spec/lib");
    commitAll(at("top"));
    writeFileSync(at("top/spec/lib/pages/a.md"), page("-"));
    commitAll(at("top/spec/lib"));
    commitAll(at("top"));
    enter(at("top"));
    return at;
  }

  it("is read at the commit that a revision records, from above it or inside it", async () => {
    setUp();
    expect(await verdicts("HEAD~:spec", "spec")).toEqual([1, "bar equivalent", "foo different"]);
    for (const path of ["spec/lib", "spec/lib/pages", "spec/lib/pages/a.md"])
      expect(await verdicts(`HEAD~:${path}`, `HEAD:${path}`)).toEqual([1, "foo different"]);
    process.chdir("spec");
    expect(await verdicts("HEAD:./lib", "lib")).toEqual([0, "foo equivalent"]);
  });

  it("is unpacked by a replay", async () => {
    const at = setUp();
    const { out } = await msb0("diff", "HEAD~:spec", "spec");
    const [, unpack] = /^ +old (d=.*) msb0 run .* --spec "\$d"\/spec$/m.exec(out);
    const script = `${unpack} cat "$d"/spec/b.md "$d"/spec/lib/pages/a.md`;
    const env = { ...process.env, TMPDIR: at() };
    expect(execFileSync("bash", ["-c", script], { env, encoding: "utf8" })).toBe(
      page("&", "bar") + page("+"),
    );
  });

  it("is read inside another, and after it has been removed", async () => {
    const at = setUp();
    git(at("top/spec/lib"), "push", "origin", "HEAD:refs/heads/later");
    mkdirSync(at("outer"));
    commitAll(at("outer"));
    git(at("outer"), "submodule", "add", at("top"), "top");
    git(at("outer"), "submodule", "update", "--init", "--recursive");
    commitAll(at("outer"));
    process.chdir(at("outer"));
    writeFileSync("top/spec/lib/pages/a.md", page("+"));
    expect(await verdicts("HEAD:", ".")).toContain("foo different");
    git(".", "rm", "--force", "top");
    expect(await verdicts("HEAD:", ".")).toEqual([0, "bar removed", "foo removed"]);
  });

  it("that the clone lacks is an error, unless both sides have the same commit", async () => {
    const at = setUp();
    git(at(), "clone", "top", "clone");
    process.chdir(at("clone"));
    expect(await msb0("diff", "HEAD~:spec", "spec")).toMatchObject(
      refusal("submodule spec/lib at HEAD~: this clone lacks its commit"),
    );
    expect(await msb0("diff", "HEAD:spec", "spec")).toMatchObject({
      status: 0,
      err: expect.stringContaining("warning[unreadable-file]: the submodule spec/lib is not read"),
    });
  });

  it("that is not checked out is not taken for removed", async () => {
    git(setUp()("top"), "submodule", "deinit", "spec/lib");
    for (const path of ["spec", "spec/lib", "spec/lib/pages", "spec/lib/pages/a.md"])
      expect(await msb0("diff", `HEAD:${path}`, path), path).toMatchObject(
        refusal("submodule spec/lib: it is not checked out"),
      );
  });
});

describe.skipIf(lacks("git"))("a path that one side lacks", () => {
  function setUp(before = {}) {
    const at = scratch(before);
    commitAll(at());
    enter(at());
    mkdirSync("spec", { recursive: true });
    writeFileSync("spec/a.md", page("+"));
    commitAll(at());
  }

  it.each([{}, { "spec/settings.yaml": "colour: red\n" }])("is added, over %j", async (before) => {
    setUp(before);
    for (const recent of ["spec", "./spec/", "HEAD:spec"])
      expect(await verdicts("HEAD~:spec", recent)).toEqual([0, "foo added"]);
    expect(await verdicts("HEAD~:spec/a.md", "spec/a.md")).toEqual([0, "foo added"]);
  });

  it("is removed", async () => {
    setUp();
    rmSync("spec", { recursive: true });
    expect(await verdicts("HEAD:spec", "spec")).toEqual([0, "foo removed"]);
  });

  it("is an error if it is misspelt, on neither side, or a link", async () => {
    setUp();
    symlinkSync("spec", "link");
    commitAll(".");
    for (const [old, recent, message] of [
      ["HEAD:spce", "spec", "HEAD has no such"],
      ["HEAD:spec", "spce", "no such file or folder"],
      ["HEAD:spce", "spce", "HEAD has no such"],
      ["HEAD~2:spec/a.md:3", "spec/a.md:3", "HEAD~2 has no such"],
      ["HEAD:link/a.md", "link/a.md", "link is a symbolic link"],
    ])
      expect(await msb0("diff", old, recent)).toMatchObject(refusal(message));
  });
});
