import { spawn } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it, onTestFinished, vi } from "vitest";
import { enter } from "../git.js";
import { BIN, json, msb0, ROOT, scratch } from "../support.js";
import { draft } from "./support.js";

const [SOUND, WARNED, FAULTY] = ["RT <- (RA)", "RT <- (RA) * (RA)", "RT <- (RA)[7:0]"].map((code) =>
  draft(code),
);

it("finds nothing in the bundled specs, even under --strict", async () => {
  const { diagnostics, blocks } = await json("check", "--strict");
  expect(diagnostics).toEqual([]);
  expect(blocks.length).toBeGreaterThan(300);
}, 120_000);

it("finds nothing in the examples", async () => {
  expect((await json("check", "--strict", join(ROOT, "examples"))).diagnostics).toEqual([]);
});

it("exits 1 on an error, on a warning only with --strict, and 2 when misused", async () => {
  const path = scratch({ "sound.md": SOUND, "warned.md": WARNED, "faulty.md": FAULTY });
  const status = async (...argv) => (await msb0("check", ...argv)).status;
  expect(await status(path("sound.md"), "--strict")).toBe(0);
  expect(await status(path("warned.md"))).toBe(0);
  expect(await status(path("warned.md"), "--strict")).toBe(1);
  expect(await status(path("faulty.md"))).toBe(1);
  expect(await status("--spec", path("faulty.md"))).toBe(1);
  expect(await status(path("sound.md"), "--spec", path("faulty.md"))).toBe(0);
  expect(await status(path("absent.md"))).toBe(2);
  expect(await status(path("sound.md"), "--json", "--format", "sarif")).toBe(2);
  expect(await status(path("sound.md"), "--update-baseline")).toBe(2);
});

it("gives places, fixes and blocks as JSON", async () => {
  const file = scratch({ "a.md": FAULTY })("a.md");
  const region = { line: 5, column: 16, endLine: 5, endColumn: 19 };
  expect(JSON.parse((await msb0("check", file, "--json")).out)).toMatchObject({
    diagnostics: [
      {
        file,
        ...region,
        severity: "error",
        code: "slice-reversed",
        fix: { edits: [{ ...region, text: "0:7" }] },
      },
    ],
    blocks: [{ file, line: 3, kind: "pseudocode", parsed: true }],
  });
});

it("writes SARIF, with file names as URIs", async () => {
  const file = scratch({ "a b#.md": FAULTY })("a b#.md");
  const { version, runs } = JSON.parse((await msb0("check", file, "--format", "sarif")).out);
  const [{ ruleIndex, level, locations, fixes }] = runs[0].results;
  const { artifactLocation, region } = locations[0].physicalLocation;
  expect([version, level, runs[0].tool.driver.rules[ruleIndex].id]).toEqual([
    "2.1.0",
    "error",
    "slice-reversed",
  ]);
  expect(decodeURIComponent(new URL(artifactLocation.uri).pathname)).toBe(file);
  expect(region).toEqual({ startLine: 5, startColumn: 16, endLine: 5, endColumn: 19 });
  expect(fixes[0].artifactChanges[0].replacements).toEqual([
    { deletedRegion: region, insertedContent: { text: "0:7" } },
  ]);
});

it("doubles the braces in SARIF's messages", async () => {
  const file = scratch({ "a.md": draft("RT <- CR{0}[7]") })("a.md");
  const { runs } = JSON.parse((await msb0("check", file, "--format", "sarif")).out);
  expect(runs[0].results.map(({ message }) => message.text)).toContain(
    "bit 7 is outside CR{{0}}, which has bits 0:3",
  );
});

it("tells the bundled specs from a user's specs/ in SARIF", async () => {
  const own = `format: 1
instructions:
  clash:
    syntax: clash RT,RA,RB
    encoding: { form: XO, PO: 31, XO: 266 }
    pseudocode: RT <- (RA) + (RB)
`;
  enter(scratch({ "specs/own.yaml": own })());
  const { runs } = JSON.parse((await msb0("check", "specs", "--format", "sarif")).out);
  const { locations, relatedLocations } = runs[0].results.find((each) => each.relatedLocations);
  const uriOf = ([{ physicalLocation }]) => physicalLocation.artifactLocation.uri;
  expect(uriOf(locations)).toBe("specs/own.yaml");
  expect(readFileSync(new URL(uriOf(relatedLocations)), "utf8")).toContain("\n  add:");
});

it("keeps each GitHub annotation on one line, with its place in the message too", async () => {
  const path = scratch({ "a,b\n::c%.md": FAULTY });
  const { out } = await msb0("check", path("a,b\n::c%.md"), "--format", "github");
  expect(out).toMatch(
    /^::error file=[^,]*a%2Cb%0A%3A%3Ac%25\.md,line=5,endLine=5,col=16,endColumn=19,title=slice-reversed::.*a,b%0A::c%25\.md:5:16: bits 7:0 run backwards \[slice-reversed\]%0A.*\n$/,
  );
});

it("reports only new findings and stale entries against a baseline", async () => {
  const path = scratch({ "a.md": FAULTY, "b.md": WARNED.replace("made", "other") });
  const against = async (...argv) => {
    const { out } = await msb0("check", ...argv, "--baseline", path("known.json"), "--json");
    return JSON.parse(out).diagnostics.map(({ code }) => code);
  };
  expect(await against(path(), "--update-baseline")).toEqual([]);
  writeFileSync(path("a.md"), `More prose.\n\n${FAULTY}`);
  expect(await against(path())).toEqual([]);
  // The entries of a file that is not being checked are neither stale nor dropped.
  expect(await against(path("a.md"), "--update-baseline")).toEqual([]);
  expect(await against(path("b.md"))).toEqual([]);
  writeFileSync(path("a.md"), draft("RT <- (RA)[7:0]\nLR <- (RA)[7:0]"));
  writeFileSync(path("b.md"), SOUND.replace("made", "other"));
  expect(await against(path())).toEqual(["slice-reversed", "stale-baseline"]);
});

it("never overwrites a file that is no baseline", async () => {
  const path = scratch({ "a.md": FAULTY });
  const { status, err } = await msb0(
    "check",
    path("a.md"),
    "--baseline",
    path("a.md"),
    "--update-baseline",
  );
  expect([status, readFileSync(path("a.md"), "utf8")]).toEqual([1, FAULTY]);
  expect(err).toContain("invalid-baseline");
});

it("checks again and reruns the examples when a watched file changes", async () => {
  const example = "\nFor example:\n\n    r4 = 5\n    made r3, r4\n    # expect r3=5\n";
  const file = scratch({ "a.md": SOUND + example })("a.md");
  const child = spawn(process.execPath, [BIN, "check", "--watch", file]);
  onTestFinished(() => void child.kill());
  let out = "";
  child.stdout.on("data", (chunk) => (out += chunk));
  const shows = (text) => vi.waitFor(() => expect(out).toContain(text), { timeout: 30_000 });
  await shows("no findings in 1 file\n1 of 1 example passed");
  writeFileSync(file, WARNED + example);
  await shows("0 of 1 example passed");
  expect(out).toMatch(/warning\[truncation\][^]*r3 is 0x19, not 0x5/);
}, 70_000);
