import { fileURLToPath } from "node:url";
import { describe, expect, it } from "vitest";
import { loadIsa } from "../../src/index.js";
import { msb0, scratch } from "../support.js";
import { judgeOf } from "./edits/judge.js";
import { editsTo } from "./edits/make.js";
import { randomFrom } from "./edits/random.js";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const SEED = 1;
const KINDS = 8;
const product = { root: ROOT, msb0, loadIsa };

describe("seeded edits of each kind", () => {
  it("are called equivalent only if both sides assemble and run alike", async () => {
    const judge = judgeOf(product, randomFrom(SEED, "probes"), scratch());
    const checked = [];
    // A branch has the loop that is quickest to prove. bench/diff-edits.js has the others too.
    const edits = editsTo(ROOT, randomFrom(SEED, "edits"), ["bc"]);
    for (let made = 0; made < KINDS; made++) {
      const edit = edits.next().value;
      // Without --only, most kinds take many seconds.
      const only = edit.kind === "alias" ? undefined : edit.forms.at(-1).name;
      const { claimed, ran, difference, refusal } = await judge(edit, only);
      expect(difference ?? refusal, edit.texts.join("\n")).toBeUndefined();
      if (ran > 0) checked.push(...claimed);
    }
    expect(checked).toContainEqual(expect.stringMatching(/^sv\./));
  });

  it("catch a diff that looks at an instruction only without its prefix", async () => {
    const unprefixed = (command, ...argv) =>
      command === "diff"
        ? { status: 0, out: JSON.stringify({ results: [{ name: "add", verdict: "equivalent" }] }) }
        : msb0(command, ...argv);
    const judge = judgeOf({ ...product, msb0: unprefixed }, randomFrom(SEED), scratch());
    const edit = {
      texts: ["[]", "[add]"].map((names) => `format: 1\ntraits: { signed: ${names} }\n`),
      forms: ["", "sv."].map((prefix) => ({
        name: `${prefix}add`,
        prefix,
        syntax: "add RT,RA,RB",
      })),
    };
    expect((await judge(edit, "add")).difference).toMatch(/^sv\.add\/.*sw=/);
  });
});
