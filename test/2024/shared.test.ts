import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { Trap } from "../../src/machine/trap.js";
import { bundledSpec } from "../../src/node/bundled.js";
import { profileOf } from "../../src/prefix/profile.js";
import { spellingsOf } from "../../src/spec/instructions.js";
import { lacks, shared, sharedLines } from "../support.js";
import { isa } from "./support.js";

const spec = bundledSpec("2024");
const TABLES = shared("corpus/openpower-isa/isatables");

/** The rows of upstream's register tables whose instructions we have, each with our profile. */
function upstreamRows() {
  return readdirSync(TABLES)
    .filter((file) => file.includes("RM-"))
    .flatMap((file) => readFileSync(`${TABLES}/${file}`, "utf8").trim().split(/\r?\n/).slice(1))
    .flatMap((line) => {
      const [names, mode, , masks, extra, , ...cells] = line.split(",");
      return names
        .replace(/.*=/, "")
        .split("/")
        .flatMap((name) => spellingsOf(spec).get(name) ?? spellingsOf(spec).get(`${name}.`) ?? [])
        .map(({ instruction }) => ({
          name: instruction.name,
          profile: profileOf(spec, spec.prefixes.get("sv."), instruction),
          mode,
          masks,
          extra,
          slots: cells.slice(0, 4),
        }));
    });
}

const KINDS = {
  NORMAL: "arithmetic",
  CROP: "cr",
  BRANCH: "branch",
  LDST_IMM: "displaced",
  LDST_IDX: "indexed",
};

/** CR0 and CR1 go with the main result, and have no bits of their own. */
const operandsIn = (cell) =>
  (cell.match(/[sd]:[A-Z]+\d?/g) ?? []).filter((operand) => !/CR\d/.test(operand)).toSorted();

function ours(profile) {
  if (profile instanceof Trap) return [];
  const size = profile.slots[0].last - profile.slots[0].first + 1;
  const slots = [0, 1, 2, 3].map((at) =>
    profile.slots
      .filter(({ first }) => first === 10 + size * at)
      .map(({ name, role }) => `${role === "result" ? "d" : "s"}:${name}`)
      .toSorted(),
  );
  const kind = profile.known.get("profile").members.get("kind").text;
  return [kind, profile.name.slice(3, 5), `EXTRA${size}`, slots];
}

describe.skipIf(lacks("shared"))("upstream's", () => {
  // Compiling a program to run it once is slow, so that engine gets a sample.
  test.each([
    ["reference", 1, 848],
    ["compiled", 25, 34],
  ])("vectors pass on the %s engine", (engine, stride, total) => {
    const vectors = sharedLines("revision-2024", "vectors.jsonl").filter(
      (_, at) => at % stride === 0,
    );
    expect(isa.verify(vectors, { engine })).toEqual({ total, passed: total, failures: [] });
  });

  test("encodings are ours, and disassemble to lines that assemble back", () => {
    const encodings = sharedLines("revision-2024", "encodings.jsonl");
    expect(isa.verify(encodings)).toEqual({ total: 295, passed: 295, failures: [] });
    const code = encodings.flatMap((vector) => vector.code);
    const { asm } = isa.disassemble(code);
    expect(asm.filter((line) => !/^[a-z]/.test(line))).toEqual([]);
    expect(isa.assemble(asm.join("\n")).code).toEqual(code);
  });

  test("register tables equal the derived profiles, apart from the differences listed", () => {
    const rows = upstreamRows();
    const differing = rows.filter(
      ({ profile, mode, masks, extra, slots }) =>
        JSON.stringify(ours(profile)) !==
        JSON.stringify([KINDS[mode], masks, extra, slots.map(operandsIn)]),
    );
    const takeNoPrefix = ["lq", "stq", "lqarx", "stqcx.", "tdi", "twi", "setvl"];
    const nameNoSuchOperand = ["mfcr", "mfocrf", "mtcrf", "mtocrf", "mfspr", "mtspr", "mffs"];
    expect(rows.length).toBeGreaterThan(300);
    expect(new Set(differing.map(({ name }) => name))).toEqual(
      new Set([...takeNoPrefix, ...nameNoSuchOperand]),
    );
  });
});
