import { join } from "node:path";
import fc from "fast-check";
import { ROOT } from "../support.js";

/** A small sample of each kind of file. Together they define two instructions and run them. */
export const SAMPLES = {
  "page.md": `# Add a little

|0-5|6-10|11-15|16-21|22-30|31|name|
|---|----|-----|-----|-----|--|----|
|5  |RT  |RA   |bump |3    |Rc|addb|

The operand is signed.

    addb: RT,RA,bump

    total <- (RA) - EXTS(bump)
    if ¬bump[0] then
        total <- total + 0b0
    else
        total <- total - 1
    RT <- total

# Flip

X-Form

* flip RT,RA (Rc=0)
* flip. RT,RA (Rc=1)

Pseudo-code:

    RT <- ¬(RA) + 0b1

Special Registers Altered:

    CA
`,
  "spec.yaml": `format: 1
functions:
  less_one(x): return x - 1
instructions:
  mix:
    syntax: mix[.] RT,RA
    encoding: { form: X, PO: 5, XO: 0b0000001111 }
    effects: [CR0]
    pseudocode: |
      low <- 0b0011
      if ¬(RA)[0] then
          low <- ¬low
      RT <- less_one(0b1 || low)
aliases:
  self RT: mix RT, RT
`,
  "program.s": `# Counts down.
start:
    li r3, -2
    addi r4, r3, 0x10
    cmpdi r4, 0
    bne done
    std r4, -8(r1)
done:
    .long 0x60000000
`,
  "board.yaml": `format: 1
board:
  extends: microwatt
  memory: [{ at: 0, size: 0x4000 }]
  load: 0x100
  state: { r4: 0x7010 }
  exit: { at: 0x7008 }
  devices:
    port: { at: 0x7010, size: 8, load: port }
functions:
  port(offset, size): return offset - 2
`,
  "log.jsonl": `{ "pc": "0x0", "code": [ "38600001" ], "asm": "li 3, 1", "writes": { "r3": "0x1" } }
{ "pc": 4, "writes": { "r4": 8192 }, "reads": { "0x8": "00" }, "asm": "li 4, 0x2000" }
{ "pc": 8, "writes": { "mem": { "0x2008": "0100000000000000" } }, "asm": "std 3, 8 (4)" }
`,
  "state.json": `{
  "r4": 18446744073709551613,
  "r5": "-0x2",
  "mem": { "0x2000": "0102" }
}
`,
  "vectors.jsonl": `{"name":"one","asm":["li 3,-1"],"code":["3860ffff"],"initial":{},"final":{"r3":18446744073709551615}}
{"name":"two","asm":["lbz 3,0(4)"],"steps":1,"initial":{"r4":"0x2000","mem":{"0x2000":"07"}},"final":{"r3":"0x7"},"ignore":{"r5":"0x1"},"faults":[["0x3000","0x3fff"]]}
`,
};

/** A file of macros, and a program that includes it. */
export const MACROS = {
  "macros.s": String.raw`.ifndef SIZE  # in bytes, ±0
.equiv SIZE, 8
.macro bump r:req, by=1, others:vararg
    .if \by == 0
        .exitm
    .elseif \by < 0 && SIZE > 4
        subi \r, \r, -\by
    .else
.L\@:   addi \r, \r, \by
    .endif
    .ifnb \others
        bump \r, \others
    .endif
.endm
.endif
`,
  "main.s": String.raw`.include "macros.s"
.irp n, 3, 4
    bump r\n, 2, -1, SIZE
.endr
.rept 2; bump by=3, r=5; .endr
.altmacro
.irpc c, 67; bump c, %SIZE+c; .endr
.include "macros.s"
`,
};

const FIBONACCI = join(ROOT, "examples", "cosim", "fibonacci.s");
const PROGRAM = "addb. 3,4,-2; flip. 5,4";

/** For each kind of file, a command line that reads it and shows what it meant. */
export const COMMANDS = {
  "page.md": (path) => ["run", "--spec", path, "--set", "r4=9", "-e", PROGRAM],
  "spec.yaml": (path) => ["run", "--spec", path, "-e", "mix. 3,4; self 5"],
  "program.s": (path) => ["run", path, "--max-steps", "50"],
  "board.yaml": (path) => ["run", "--board", path, "-e", "lbz 3,1(4)"],
  "log.jsonl": (path) => ["verify", "--board", "microwatt", "--trace", path, FIBONACCI],
  "state.json": (path) => ["run", "--state", path, "-e", "add 3,4,5; lhz 6,0x2000(0)"],
  "vectors.jsonl": (path) => ["verify", path],
};

const TOKEN = /\w+|[^\w\s]|\s+/g;
const AWKWARD = [
  ..."( ) [ ] { } < > : ; , . | ' \" ` # - * / \\ ? & ! % @ = <- || ¬ 0 1 64 0x 0b -1".split(" "),
  ..."__proto__ constructor toString hasOwnProperty prototype null true if else def RA".split(" "),
  ...["\n", "\n\n", "\n    ", "\t", "\0", "\ud800", "\u2028", "😀", "<!--", "```", "---", "1e400"],
  "99999999999999999999999999",
  "4294967296",
];

/** The text with a few of its tokens dropped, moved, repeated or replaced. */
export function mutationsOf(text) {
  const tokens = text.match(TOKEN);
  const edit = fc.record({
    at: fc.nat(tokens.length - 1),
    drop: fc.nat(2),
    put: fc.array(fc.oneof(fc.constantFrom(...AWKWARD), fc.constantFrom(...tokens)), {
      maxLength: 2,
    }),
  });
  return fc
    .noBias(fc.array(edit, { minLength: 1, maxLength: 3 }))
    .map((edits) =>
      edits.reduce((all, { at, drop, put }) => all.toSpliced(at, drop, ...put), tokens).join(""),
    );
}
