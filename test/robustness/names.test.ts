import { describe, expect, test } from "vitest";
import { block, over, table } from "../spec/support.js";
import { json, msb0, scratch } from "../support.js";

describe.each(["__proto__", "constructor", "toString", "valueOf"])("%s is just a name", (name) => {
  test("for a variable, a member and a function", async () => {
    const code = `def ${name}(x):\n  return x + 1\n${name} <- ${name}(1)\nt.${name} <- ${name} + 1`;
    const { locals } = await json("eval", "-e", code);
    expect(JSON.stringify(locals)).toBe(`{"${name}":"0x2","t":{"${name}":"0x3"}}`);
  });

  test("that means nothing until it is defined", async () => {
    const commands = [
      ["eval", "-e", `x <- ${name}`],
      ["eval", "-e", `x <- ${name}(1)`],
      ["eval", "-e", `t <- {a: 1}; x <- t.${name}`],
      ["run", "-e", name],
      ["run", "-e", `b ${name}`],
      ["run", "-e", `.${name} 1`],
      ["run", "-e", "nop", "--set", `${name}=1`],
      ["run", "-e", "nop", "--state", scratch({ "s.json": `{"${name}": 1}` })("s.json")],
      ["show", name],
    ];
    for (const command of commands) {
      const { status, err } = await msb0(...command);
      expect(status, command.join(" ")).not.toBe(0);
      expect(err).toContain(name);
      expect(err).not.toContain("internal");
    }
  });

  test("for an input and a label", async () => {
    expect((await json("eval", "-e", `x <- ${name}`, "--set", `${name}=5`)).locals.x).toBe("0x5");
    expect((await json("asm", "-e", `nop; ${name}: b ${name}`)).code[1]).toBe("48000000");
  });

  test("for a page's mnemonic and operand", async () => {
    const encoding = table("0-5|6-10|11-30|31|name", `5|RT|${name}|0|${name}`);
    const { run, words } = over(encoding + block(`${name}: RT,${name}`, `RT <- ${name}`));
    expect(await run(`${name} 3,7`)).toEqual({ r3: "0x7" });
    expect(await words(`${name} 0,1`)).toEqual(["14000002"]);
  });

  test("for a key of a YAML spec", async () => {
    const { run } = over({
      "spec.yaml": `format: 1
views: { ${name}: 7 }
instructions:
  ${name}: { syntax: ${name} RT, pseudocode: RT <- ${name} }`,
    });
    expect(await run(`${name} 3`)).toEqual({ r3: "0x7" });
  });
});

test("a spec's YAML tags run nothing", async () => {
  const { command } = over({
    "spec.yaml": 'format: 1\nviews:\n  X: !!js/function "function () { process.exit(9) }"',
  });
  const { status, err } = await command("eval", "-e", "x <- X");
  expect([status, err]).toEqual([1, expect.stringContaining("error[syntax]")]);
});
