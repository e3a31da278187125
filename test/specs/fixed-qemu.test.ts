// What the reference vectors leave out, run as one program here and under QEMU.
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { main } from "../../src/cli/main.js";
import { AS, linked, underQemu } from "../binutils.js";
import { lacks, scratch } from "../support.js";

const EDGES = [
  0n,
  1n,
  2n,
  31n,
  32n,
  0x7fffffffn,
  0x80000000n,
  0xffffffffn,
  2n ** 63n,
  2n ** 64n - 1n,
];
const VALUES = fc.oneof(fc.constantFrom(...EDGES), fc.noBias(fc.bigInt(0n, 2n ** 64n - 1n)));
/** Each case has a block of doublewords: r6 to r9, XER and CR, then memory that r4 points at. */
const [MEMORY, BLOCK] = [64, 128];

/** A program that runs each case on its own block, and then writes out all the blocks. */
function programFor(cases, target) {
  const [load, store, low] = target === "ppc" ? ["lwz", "stw", 4] : ["ld", "std", 0];
  const registers = (operation) =>
    [6, 7, 8, 9].map((r) => `${operation} ${r},${8 * (r - 6) + low}(3)`);
  const values = fc.sample(VALUES, { numRuns: (cases.length * BLOCK) / 8, seed: 1 });
  const blocks = cases.map((_, at) => values.slice((at * BLOCK) / 8, ((at + 1) * BLOCK) / 8));
  return `
    .abiversion 2; .globl _start
    before: ${registers(load).join(";")}
      ${load} 5,${32 + low}(3); andis. 5,5,0xe000; mtxer 5; addi 4,3,${MEMORY}; li 5,8; blr
    after: ${registers(store).join(";")}
      mfcr 5; stw 5,40(3); mfxer 5; rlwinm 5,5,0,0,2; stw 5,32(3); addi 3,3,${BLOCK}; blr
    _start: lis 3,blocks@ha; addi 3,3,blocks@l
      ${cases.map((text) => `bl before; ${text}; bl after`).join("\n")}
      li 0,4; li 3,1; lis 4,blocks@ha; addi 4,4,blocks@l; lis 5,${cases.length * BLOCK}@h
      ori 5,5,${cases.length * BLOCK}@l; sc; li 0,1; li 3,0; sc
    .data; .balign 128
    blocks: ${blocks.map((block) => `.quad ${block.join(",")}`).join("\n")}`;
}

async function expectAgreement(cases, target, copies) {
  const all = cases.flatMap((text) => Array(copies).fill(text));
  const text = programFor(all, target);
  const file = linked(target === "ppc" ? text.replace(".abiversion 2;", "") : text, target);
  const theirs = underQemu(file, target);
  expect(theirs.out.length).toBe(all.length * BLOCK);
  // msb0 loads no 32-bit ELF file, so there it assembles the text itself.
  const modes = ["--set", "mode32=1", "--set", "bigendian=1"];
  const program = target === "ppc" ? [scratch({ "a.s": text })("a.s"), ...modes] : [file];
  const chunks = [];
  const gather = (content) => void chunks.push(Buffer.from(content));
  const status = await main(["run", ...program], { out: gather, err: gather });
  expect(status, Buffer.concat(chunks).toString()).toBe(0);
  const byCase = (bytes) =>
    all.map((each, at) => `${each}: ${bytes.toString("hex", at * BLOCK, (at + 1) * BLOCK)}`);
  const [ours, expected] = [byCase(Buffer.concat(chunks)), byCase(theirs.out)];
  const differs = (_, at) => ours[at] !== expected[at];
  expect(ours.filter(differs)).toEqual(expected.filter(differs));
}

const each = (names, operands) => names.split(" ").map((name) => `${name} ${operands}`);

const LOADS_AND_STORES = [
  ...each("lbz lhz lha lwz lwa ld stb sth stw std lq stq", "6,16(4)"),
  ...each("lhzu lhau lwzu ldu sthu stwu stdu", "6,4(4); subf 7,3,4"),
  ...each("lhzx lhax lwzx lwax ldx sthx stwx stdx", "6,4,5"),
  ...each("lhbrx lwbrx ldbrx sthbrx stwbrx stdbrx", "6,4,5"),
  ...["b", "h", "w", "d"].flatMap((size) => [
    `l${size}arx 6,0,4; st${size}cx. 8,0,4`,
    `l${size}arx 6,0,4; st${size}cx. 8,0,4; st${size}cx. 6,0,4`,
  ]),
  // In QEMU 7.2 stqcx. never stores, and the signed maximum and minimum of words are unsigned.
  "lqarx 6,0,4",
  ...[0, 1, 2, 3, 4, 6].flatMap((code) => each("lwat ldat stwat stdat", `6,4,${code}`)),
  ...[5, 7].flatMap((code) => each("ldat stdat", `6,4,${code}`)),
  ...[8, 16].flatMap((code) => each("lwat ldat", `6,4,${code}`)),
  "ld 7,0(4); ldat 6,4,16",
  // When a counter may not move, QEMU gives the most negative word, sign-extended, at either size.
  ...["", "stw 7,0(4); stw 7,4(4); stw 7,8(4); "].flatMap((equal) =>
    ["lwat 6,4,24", "lwat 6,4,25", "lwat 6,4,28", "stwat 6,4,24"].map(
      (text) => `${equal}addi 4,4,4; ${text}; extsw 6,6`,
    ),
  ),
  "dcbz 4,5",
  "sync; lwsync; isync; eieio; dcbt 0,4; dcbtst 0,4; dcbf 0,4; dcbst 0,4; icbi 0,4",
];

const STRINGS = [
  "lmw 28,0(4); mr 6,28; mr 7,29; mr 8,31; stmw 29,20(4)",
  ...[1, 4, 7, 16].flatMap((count) => [
    ...each("lswi stswi", `6,4,${count}`),
    ...each("lswx stswx", "6,4,5").map((text) => `li 10,${count}; mtxer 10; ${text}`),
  ]),
  "lswi 27,4,0; mr 6,27; mr 7,0; mr 8,2; stswi 28,4,28",
];

const WORD_ARITHMETIC = [
  ...each("addo. addco. addeo. subfo. subfco. subfeo. mullwo. mulhw. mulhwu.", "6,7,8"),
  ...each("addmeo. addzeo. subfmeo. subfzeo. neg. extsb. extsh. cntlzw.", "6,7"),
  ...each("addic. subfic mulli", "6,7,-2"),
  ...each("and. nor. slw. srw. sraw.", "6,7,8"),
  ...each("divwo. divwuo.", "6,7,5"),
  ...each("srawi. andis. rotlwi.", "6,7,15"),
  "cmpw 1,6,7; cmplw 2,6,7",
  "mtctr 6; bdz 1f; li 7,1; 1: mfctr 8",
];

describe.skipIf(lacks(AS, "qemu-ppc64le", "qemu-ppc64", "qemu-ppc"))("QEMU agrees", () => {
  test("in little-endian mode", () => expectAgreement(LOADS_AND_STORES, "ppc64le", 3));
  test("in big-endian mode", () => expectAgreement([...LOADS_AND_STORES, ...STRINGS], "ppc64", 3));
  test("in 32-bit mode", () => expectAgreement(WORD_ARITHMETIC, "ppc", 12));
});
