import { describe, expect, it } from "vitest";
import { AS } from "../binutils.js";
import { lacks, msb0 } from "../support.js";
import { example, exampleText, gnuImage, QEMU_SYSTEM, underQemuSystem } from "./support.js";

describe.skipIf(lacks(AS, QEMU_SYSTEM))("the powernv board beside QEMU", () => {
  it("takes each kind of interrupt in the same way", async () => {
    const image = gnuImage(exampleText("boards", "interrupts.s"));
    const expected = underQemuSystem(image);
    const vectors = expected.match(/(?<=^ )\w+/gm)?.join(" ");
    expect(vectors).toBe("c00 700 e40 600 300 800 d00 d00 700 e80 900");
    for (const file of [image, image.replace(".bin", ""), example("boards", "interrupts.s")])
      expect(await msb0("run", "--board", "powernv", file)).toEqual({
        status: 0,
        out: expected,
        err: "",
      });
  });

  it("agrees on eight-byte instructions, vector words, hashes and MSR", async () => {
    const text = exampleText("boards", "interrupts.s");
    const cases = `
      try 0, plfd 1,0(11)
      try 0, vor 0,0,0
      try 0, xxlor 0,0,0
      try 0, mfspr 3,4
      li 3,0x1234; mtspr 468,3; hashst 3,-8(11); ld 3,-8(11); li 4,16; bl print_hex
      try 0, hashchk 4,-8(11)
      li 3,0; mtmsrd 3; try 0, sc
      .p2align 6; .rept 12; nop; .endr
      try 0, .long 0x06000000, 0x38600000
      pla 3,origin@pcrel; pld 3,0x1000(3); li 4,16; bl print_hex`;
    const image = gnuImage(
      text
        .replace("handler 0xe80, h", "$&; handler 0xf20; handler 0xf40")
        .replace(/try +0, sc[^]*?(?=^1: +li)/m, `${cases}\n`),
    );
    const expected = underQemuSystem(image);
    expect(expected.match(/ \w{3}(?= \w{4} )/g)?.join("")).toBe(" 800 f20 f40 e40 700 c00 600");
    expect((await msb0("run", "--board", "powernv", image)).out).toBe(expected);
  });
});
