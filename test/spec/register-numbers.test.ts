import { describe, expect, it } from "vitest";
import { loadIsa } from "../../src/index.js";
import { lacks, msb0, scratch, shared } from "../support.js";

const pageOf = (code) =>
  scratch({ "page.md": `    pick: RT,RA\n\n    ${code.replaceAll("; ", "\n    ")}\n` })("page.md");

const mistakes = ({ diagnostics }) => diagnostics.filter(({ code }) => code === "read-differently");

describe("a bare operand that picks a register through a local", () => {
  it.each([
    "r <- RA; RT <- GPR(r)",
    "r <- RA[59:63]; RT <- GPR[r+1]",
    "n <- 1 + RA; r <- n % 32; RT <- iregs[r]",
    "do r = RA to 31;     RT <- GPR(r)",
    "for r in range(RA, 32):;     RT <- GPR(r)",
  ])("is warned of when %s is run", async (code) => {
    const { err } = await msb0("run", "--spec", pageOf(code), "-e", "pick 3,4");
    expect(err).toMatch(/warning\[read-differently\]: RA is the register's number[^]*write _RA/);
  });

  it.each([
    "r <- _RA; RT <- GPR(r)",
    "r <- (RA)[59:63]; RT <- GPR(r)",
    "RT <- GPR(RA + 1)",
    "n <- RA; RT <- n + GPR(1)",
  ])("is not in %s", async (code) => {
    expect(await msb0("run", "--spec", pageOf(code), "-e", "pick 3,4")).toMatchObject({
      status: 0,
      err: "",
    });
  });

  it("is found once by check, whose fix gives the number", async () => {
    const page = pageOf("r <- RA + 1; RT <- GPR(r)");
    expect(mistakes(JSON.parse((await msb0("check", page, "--json")).out))).toMatchObject([
      { line: 3, column: 10, fix: { title: "write _RA" } },
    ]);
  });

  it.skipIf(lacks("shared"))("is in upstream's six multiple and string instructions", async () => {
    const isa = await loadIsa({ specs: [shared("corpus/openpower-isa")] });
    expect(mistakes(isa).map(({ file }) => file.replace(/.*\//, ""))).toEqual([
      "fixedload.mdwn",
      "fixedstore.mdwn",
      ...Array(4).fill("stringldst.mdwn"),
    ]);
  });
});
