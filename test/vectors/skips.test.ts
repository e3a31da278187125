import { expect, it } from "vitest";
import { msb0, scratch } from "../support.js";
import { pageWith, vectorsOf } from "./support.js";

const profileOf = (skips) => [
  "--profile",
  scratch({ "core.yaml": `format: 1\nskips: ${skips}\n` })("core.yaml"),
];
const linesOf = (vectors) => vectors.map(({ name, asm }) => `${asm[0]} ${name}`);

it("leaves out just the cases that a profile skips, and says why", async () => {
  const order = ["addi", "neg", "ori", "--count", "12"];
  const profile = profileOf(`
  - { instructions: [addi], when: signed(SI) < 0, because: bug 12 }
  - { instructions: ori, because: bug 13 }`);
  const all = linesOf(await vectorsOf(...order, ...profileOf("[]")));
  const kept = all.filter((line) => !/^ori |^addi .*-/.test(line));
  const { out, err } = await msb0("vectors", ...order, ...profile, "--json");
  expect(linesOf(JSON.parse(out).vectors)).toEqual(kept);
  expect(err).toContain("is skipped by the profile (bug 13): 12");
  expect(err).toContain(`is skipped by the profile (bug 12): ${24 - kept.length}`);
});

it("aims a program at nothing that the core lacks, though other formats expect traps", async () => {
  const path = scratch({
    "pick.md": pageWith("RT <- (RA) & (RB)"),
    "core.yaml": "format: 1\nlacks: { prefixes: [sv.] }\n",
  });
  const order = ["--spec", path("pick.md"), "--profile", path("core.yaml"), "--count", "3"];
  const { out, err } = await msb0("vectors", ...order, "--format", "asm");
  expect(out).toContain("# pick#");
  expect(err).not.toMatch(/traps|sv\.pick/);
  expect((await vectorsOf(...order)).at(-1).trap).toBe("illegal-instruction");
});

it.each([
  ["{ instructions: [neg] }", "expected a list"],
  ["[{ instructions: [neg] }]", "needs instructions and because"],
  ["[{ instructions: [ngg], because: x }]", "ngg is not an instruction"],
  ["[{ instructions: [nego.], because: x }]", "nego. is only one spelling of neg"],
  ["[{ instructions: [neg], wen: OE, because: x }]", "did you mean when"],
  ["[{ instructions: [neg], when: OE =, because: x }]", "error[syntax]"],
  ["[{ instructions: [neg], when: FRB = 0, because: x }]", "FRB"],
])("refuses the skips %s", async (skips, message) => {
  const { status, err } = await msb0("vectors", "neg", "--count", "3", ...profileOf(skips));
  expect(status).not.toBe(0);
  expect(err).toContain(message);
  expect(err).toContain("core.yaml:2:");
});
