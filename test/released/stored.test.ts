// The files in format-1 are as users stored them. They never change: a later format gets a folder of its own.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { workInFragment } from "../../web/keep.js";
import { json, msb0, ROOT, scratch } from "../support.js";

const stored = (name) => join(ROOT, "test/released/format-1", name);
const spec = ["--spec", stored("spec.yaml")];

it("a spec runs its example, by itself and with the page that it links", async () => {
  expect(await json("verify", stored("spec.yaml"))).toMatchObject({ total: 1, passed: 1 });
  const linked = await msb0("run", ...spec, "--spec", stored("page.md"), "-e", "dstep 3,4,2");
  expect([linked.out, linked.err]).toEqual([
    expect.stringContaining("r3 = 0x2"),
    expect.stringContaining("dstep runs from"),
  ]);
});

it("vectors pass, and judge results", async () => {
  for (const results of [[], ["--results", stored("results.jsonl")]]) {
    const report = await json("verify", stored("vectors.jsonl"), ...spec, ...results);
    expect(report).toMatchObject({ total: 6, passed: 6 });
  }
});

it("a state starts a run", async () => {
  const program = "lhz 3,0(4); mr 6,5; mcrf 0,7; sv.addi *8,*8,1";
  const { final } = await json("run", "--state", stored("state.json"), "-e", program);
  expect(final).toMatchObject({ r3: "0x201", r6: "0xffffffffffffffff", cr0: "0x2", r9: "0x1" });
});

it("a profile traps what it lacks, and skips what it lists", async () => {
  const profile = ["--profile", stored("profile.yaml")];
  for (const program of ["divde 3,4,5", "sv.add/sw=8 *8,*8,*8"])
    expect((await msb0("run", ...profile, "-e", program)).err).toContain("illegal-instruction");
  const { err } = await msb0("vectors", "addi", "--count", "20", ...profile);
  expect(err).toContain("not sign-extended yet");
});

it("a baseline still knows its finding", async () => {
  const check = ["check", stored("page.md"), ...spec, "--strict"];
  expect((await msb0(...check)).status).toBe(1);
  expect((await msb0(...check, "--baseline", stored("baseline.json"))).status).toBe(0);
});

it("a playground link holds its revision", async () => {
  const link = readFileSync(stored("link-revision.txt"), "utf8").trim();
  expect(await workInFragment(link)).toMatchObject({
    program: "sv.add *4,*8,*8\n",
    revision: "2024",
  });
});

it("a playground link opens", async () => {
  expect(await workInFragment(readFileSync(stored("link.txt"), "utf8").trim())).toEqual({
    files: [{ name: "page.md", text: "edited\n", original: "first\n" }],
    program: "add 3,4,5\n",
    state: "r4 = 1\n",
  });
});

it("a board runs a program, and follows a core's log of it", async () => {
  const board = ["--board", stored("board.yaml")];
  const program = scratch({ "a.s": "lbz 3,1(4); stb 3,0x7000(0); stb 3,0x7008(0)" })("a.s");
  expect(await msb0("run", ...board, program)).toMatchObject({ status: 0x42, out: "B" });
  const verdict = await json("verify", ...board, "--trace", stored("log.jsonl"), program);
  expect(verdict).toMatchObject({ total: 2, passed: 2 });
});
