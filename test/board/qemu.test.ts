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
});
