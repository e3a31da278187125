import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { Trap } from "../../src/machine/trap.js";
import { bundledSpec } from "../../src/node/bundled.js";
import { profileOf } from "../../src/prefix/profile.js";
import { spellingsOf } from "../../src/spec/instructions.js";
import { lacks, shared } from "../support.js";

const spec = bundledSpec();
const SPECIAL =
  "its other side is an SPR or the whole CR, which no field names, so that slot is reserved";

/** Where ours differ from upstream's tables, and why. */
const DIFFERENCES = {
  mfspr: `${SPECIAL}; the table also calls RT by the name RS`,
  mtspr: SPECIAL,
  mfcr: SPECIAL,
  mfocrf: SPECIAL,
  mtcrf: SPECIAL,
  mtocrf: SPECIAL,
  mffs: "the table gives it an FRB, which it does not have",
};

function upstreamRows() {
  const folder = shared("corpus/extra-2022");
  return readdirSync(folder).flatMap((file) =>
    readFileSync(`${folder}/${file}`, "utf8")
      .trim()
      .split("\n")
      .slice(1)
      .map((line) => line.split(","))
      // A load is listed a second time for a shift mode, which has gone.
      .filter(([, , condition]) => condition !== "SVP64BREV")
      .flatMap(([names, , , masks, extra, ...slots]) =>
        names
          .replace(/.*=/, "")
          .split("/")
          .map((name) => ({ name, masks, extra, slots: slots.slice(0, 4) })),
      ),
  );
}

/** CR0 and CR1 go with the main result, and have no bits of their own. */
const operandsIn = (cell) =>
  (cell.match(/[sd]:[A-Z]+\d?/g) ?? []).filter((operand) => !/CR\d/.test(operand));

function ours(instruction) {
  const profile = profileOf(spec, spec.prefixes.get("sv."), instruction);
  if (profile instanceof Trap) return profile.reason;
  const size = profile.slots[0].last - profile.slots[0].first + 1;
  const slots = [0, 1, 2, 3].map((at) =>
    profile.slots
      .filter(({ first }) => first === 10 + size * at)
      .map(({ name, role }) => `${role === "result" ? "d" : "s"}:${name}`),
  );
  return { masks: profile.name.slice(3, 5), extra: `EXTRA${size}`, slots };
}

describe.skipIf(lacks("shared"))("derived register profiles", () => {
  test("equal upstream's tables, apart from the differences listed", () => {
    const [compared, differing] = [new Set(), new Set()];
    for (const { name, masks, extra, slots } of upstreamRows()) {
      const instruction = (spellingsOf(spec).get(name) ?? spellingsOf(spec).get(`${name}.`))
        ?.instruction;
      if (!instruction) continue;
      const theirs = slots.map(operandsIn);
      // A branch only reads BI, from either slot. An indexed update reads RA from the slot that it writes it by.
      if (theirs[0][0] === "d:BI") theirs[0] = ["s:BI"];
      if (theirs[1][0] === "d:RA" && theirs[2][0] === "s:RB") theirs[1].push("s:RA");
      compared.add(instruction.name);
      if (JSON.stringify(ours(instruction)) !== JSON.stringify({ masks, extra, slots: theirs }))
        differing.add(instruction.name);
    }
    expect(compared.size).toBeGreaterThan(200);
    expect(differing).toEqual(new Set(Object.keys(DIFFERENCES)));
  });
});

test("every trait names only instructions that exist", () => {
  expect([...spec.traits.values()].flat().filter((name) => !spec.instructions.has(name))).toEqual(
    [],
  );
});
