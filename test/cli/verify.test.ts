import { describe, expect, test } from "vitest";
import { loadIsa } from "../../src/index.js";
import { json, lacks, msb0, scratch, sharedVectors } from "../support.js";

const isa = await loadIsa();

describe.skipIf(lacks("shared"))("verify on the branch and unprefixed draft vectors", () => {
  const vectors = () => [
    ...sharedVectors("scalar-branch"),
    ...sharedVectors("svp64-drafts").filter(({ asm }) => !asm.join().includes("sv.")),
  ];
  const isRegister = (key) => key !== "mem";

  test("passes them all", () => {
    expect(isa.verify(vectors())).toMatchObject({ total: 1101, failures: [] });
  });

  test("fails each once one expected bit is changed", () => {
    const changed = vectors().flatMap((vector, at) =>
      Object.keys(vector.final)
        .filter(isRegister)
        .map((key) => {
          const bit = 1n << BigInt(at % (/^cr\d/.test(key) ? 4 : 64));
          return { ...vector, final: { ...vector.final, [key]: BigInt(vector.final[key]) ^ bit } };
        }),
    );
    expect(changed.length).toBeGreaterThan(1101);
    expect(isa.verify(changed).passed).toBe(0);
  });

  test("fails each once a changed register is left out", () => {
    const shortened = vectors().flatMap((vector) =>
      Object.entries(vector.final)
        .filter(
          ([key, value]) => key !== "pc" && BigInt(value) !== BigInt(vector.initial[key] ?? 0),
        )
        .map(([key]) => ({
          ...vector,
          final: Object.fromEntries(
            Object.entries(vector.final).filter(([other]) => other !== key),
          ),
        })),
    );
    expect(shortened.length).toBeGreaterThan(400);
    expect(isa.verify(shortened).passed).toBe(0);
  });
});

test.each([
  [{ asm: ["li 3,1"], code: ["38600002"], final: { r3: 2 } }, "code"],
  [{ asm: ["stb 3,0(4)"], initial: { r3: 1 }, final: {} }, "mem[0x0]"],
  [{ asm: ["nop"], trap: "trap" }, "trap"],
  [{ asm: ["trap"], final: {} }, "trap"],
  [{ asm: ["li 3,3"], final: { r3: 0 }, ignore: { r3: 1 } }, "r3"],
  [{ asm: ["nop"], error: "hole" }, "error"],
])("%j fails on %s", (vector, key) => {
  expect(isa.verify([{ name: "v", ...vector }]).failures).toMatchObject([
    { name: "v", mismatches: [{ key }] },
  ]);
});

test("a vector with a key that is not state fails where that key stands, and the rest still run", async () => {
  const lines = [
    '{"name":"a","asm":["nop"],"initial":{"r128":1},"final":{}}',
    '{"name":"b","asm":["nop"],"later":true,"final":{}}',
  ];
  const path = scratch({ "v.jsonl": lines.join("\n") })("v.jsonl");
  const { status, out } = await msb0("verify", path);
  expect([status, out]).toEqual([
    1,
    expect.stringMatching(/v\.jsonl:1:39[^]*1 of 2 vectors passed/),
  ]);
});

test("a page's worked examples compare what they expect, and nothing else", async () => {
  const example = (expected) =>
    `    VL = 2\n    r10 = 0b00010\n    cr8 = 15\n    sv.mtcrweird/dm=r10/dz cr8.v, 0, 0b0011.0000\n    # expect ${expected}\n\ntext\n\n`;
  const path = scratch({
    "good.md": example("cr9=3") + example("cr8=0, XER.CA=0"),
    "bad.md": example("cr9=2") + example("cr9") + example("VL=3"),
  });
  expect(await json("verify", path("good.md"))).toEqual({ total: 2, passed: 2, failures: [] });
  const { failures } = JSON.parse((await msb0("verify", path("bad.md"), "--json")).out);
  expect(failures).toMatchObject([
    { mismatches: [{ key: "cr9", expected: "0x2", actual: "0x3" }] },
    { diagnostics: [{ code: "invalid-vector", line: 13 }] },
    { mismatches: [{ key: "vl" }] },
  ]);
});
