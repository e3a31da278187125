import { describe, expect, test } from "vitest";
import { LIMITS } from "../../src/text/limits.js";
import { AS, assembled, codeIn, linked } from "../binutils.js";
import { json, lacks, msb0 } from "../support.js";

const SHOW = String.raw`.macro show a b c; .ascii "<\a|\b|\c>"; .endm`;

const PROGRAMS = {
  arguments: String.raw`${SHOW}
    show 1 2 3; show 1,,3; show 1 , 2 ,3,; show a + b, c; show 1 -2; show (a b) c; show (a,b) c
    show "a b" "c,d"; show "a\"b", "a;b#c"; show 'a', ' ', ','; show %r1 %r2; show *x, *y+2
    show b=2; show 1, c = 3; show(1); SHOW 8(r1), 3`,
  parameters: String.raw`
    .macro usual a=5, b = 6 c="x y"; .ascii "<\a|\b|\c>"; .endm
    usual; usual ,1; usual "" 2; usual c=
    .macro many a:req, others:vararg; .ascii "<\a|\others>"; .endm
    many 1; many 1,2,3; many 1 2 3; many 1, 2 , 3 + 4`,
  substitution: String.raw`
    .macro join a ab; .ascii "\a\()b \ab \a.b \a\a x&a&y \a's"; .byte 7&\a; .endm; join 1 2
    .p2align 2,0
    .macro both op, name; \name\()_x: \op 3,4,5; \op\(). 3,4,5; b \name\()_x; .endm; both add, one
    .macro each text; \text; .endm; each "nop; blr"
    .macro commented a
      li 3,\a # .endm
      /* .endm */
    .endm commented
    commented 1 # 2`,
  "the count of calls": String.raw`
    .macro inner; .Lx\@: .byte \@; .endm; .macro outer; .byte \@; inner; .byte \@; .endm
    outer; outer; .rept 2; inner; .endr; .irp x,1,2; inner; .byte \@; .endr`,
  definitions: String.raw`
    .macro make name; .macro \name x; .byte \x; .endm; .endm
    make one; one 3; .purgem one; make one; one 4
    .macro .two,a,b; .byte \a,\b; .endm; here: .two 1,here-.
    .macro add a,b,c; .long \a; .endm; add 1,2,3; .purgem add; add 1,2,3
    named: .macro a; .byte \a; .endm; named 1`,
  recursion: String.raw`
    .macro down n; .if \n==0; .exitm; .endif; .byte \n; down \n-1; .endm; down 12
    .macro leave; .rept 3; .byte 1; .exitm; .endr; .byte 2; .endm; leave`,
  repeats: String.raw`
    .irp r,3,4 5; 1: li r\r,\r; b 1b; .endr
    i=0; .rept 4; .byte i; i=i+1; .endr; .rept i; .rep 2; .byte 7; .endr; .endr; .rept 0; junk; .endr
    .irp x,"a b",c,,d; .ascii "<\x>"; .endr; .irp x; .ascii "<\x>"; .endr
    .irpc c,a b,c; .ascii "<\c>"; .endr; .irpc c,"a b"; .ascii "<\c>"; .endr
    .irep a,1,2; .irepc b,34; .byte \a*\b; .endr; .endr`,
  conditionals: String.raw`
    .if 0; junk (; .elseif 1; .byte 1; .elseif 1; .byte 2; .else; .byte 3; .endif
    .if 0; .if 1; .byte 4; .else; .byte 5; .endif; .elsec; .byte 6; .endc
    .irp test,ifeq,ifne,iflt,ifle,ifgt,ifge
      .irp n,-1,0,1
        .\test \n; .byte 1; .else; .byte 0; .endif
      .endr
    .endr
    first: .long later
    .irp name,first,later
      .ifdef \name; .byte 7; .endif; .ifndef \name; .byte 8; .endif; .ifnotdef \name; .byte 9; .endif
    .endr
    later = 1; .if .-first==7; .byte 10; .endif
    .ifc a b, a b; .byte 11; .endif; .ifc "a",a; .byte 12; .endif; .ifnc A,a; .byte 13; .endif
    .ifb; .byte 14; .endif; .ifb ""; .byte 15; .endif; .ifnb x; .byte 16; .endif
    .ifeqs "a","a"; .byte 17; .endif; .ifnes "a", "b"; .byte 18; .endif
    .end; .byte 19`,
  "the alternate syntax": String.raw`.altmacro; ${SHOW}
    x=5; show %1+2, %x*4; show %x %3; show <a, b>, <x!>y>, <<1>>; show <1><2>; show 1<2>
    .p2align 2,0
    .macro step n
      LOCAL again
      again: li r&n,n; bdnz again
      .if n; step %n-1; .endif
    .endm
    step 2
    .macro text t; .ascii t; .endm; text "x!!y"
    .noaltmacro; .macro bare x; .byte x; .endm; bare 1`,
  comparisons: `
    .quad 1<2, 2<1, 1==1, 1!=1, 1<>2, -1<0, 2>=2, 2<=1, 3>2>1, 1+1==2, 1|2==3, 0xffffffffffffffff<0
    .quad 1&&2, 0||3, 1||0&&0, 1<2&&2<3, !0, !5, 5!2, 5!!3`,
  "constants and names": `
    .eqv y,x+1; x=1; .byte y; x=2; .byte y; z==x*2; x=5; .byte z; .equiv four,4; .byte four
    .set base,r3; li base+1,1UL; add base,r3+1,r5-1; li 3,0x10L; li 3,2u
    std r3,-8(sp); ld r4,8(rtoc); mr r.3,r.sp; mr 3,%r.toc; . = . + 8`,
  escapes: String.raw`.ascii "a\x4142", "\1018", "\x", "\v\e\8"; .asciz "a" "b"; .byte '\0', '\t'`,
};

describe.skipIf(lacks(AS))("the bytes are those of GNU as", () => {
  test.each(Object.entries(PROGRAMS))("%s", (_, text) => {
    expect(Buffer.from(assembled(text).bytes).toString("latin1")).toBe(
      codeIn(linked(text)).toString("latin1"),
    );
  });
});

test.each([
  ["sv.add *x+2,*r16+4*1,*(x+1)", "sv.add *10,*20,*9"],
  ["sv.ld *x,8(*2*x+2)", "sv.ld *8,8(*18)"],
  ["sv.crand *4*cr8+eq,*4*cr8,*4*cr12+gt", "sv.crand *34,*32,*49"],
  [String.raw`.macro m op,q,r; sv.\op/\q *\r+1,*\r,\r; .endm; m add,mr,x`, "sv.add/mr *9,*8,8"],
])("a vector register may be an expression: %s", (text, plain) => {
  expect(assembled(`.set x,8; ${text}`).bytes).toEqual(assembled(plain).bytes);
});

describe("a fault is named where it is", () => {
  test.each([
    [".macro m a; .endm; m 1 2", "1:24", "m takes 1 argument"],
    [".macro m a:req; .endm; m", "1:24", "m needs a value for a"],
    [".macro m a; .endm; m b=1", "1:22", "m has no parameter b"],
    [".macro m a; .endm; m 1,a=2", "1:24", "a is given twice"],
    [".macro m a b; .endm; m b=1,2", "1:28", "needs a name too"],
    [".macro m a a; .endm", "1:12", "two parameters named a"],
    [".macro m a:vararg b; .endm", "1:19", "no parameter can follow"],
    [".macro m a:opt; .endm", "1:10", "not :opt"],
    [".macro m; .endm; .macro M; .endm", "1:25", "M is defined twice"],
    [".macro .byte; .endm", "1:8", "is a directive"],
    [".macro; .endm", "1:7", "expected the name of a macro"],
    [".altmacro; .macro m a; .endm; m <1", "1:34", "no closing >"],
    [".purgem m", "1:1", "the name of a macro"],
    [".exitm", "1:1", "no macro to leave"],
    [".endm", "1:1", "no .macro before"],
    [".endr", "1:1", "no .rept"],
    [".rept 2; nop", "1:1", "has no .endr"],
    [".rept -1; .endr", "1:7", "cannot repeat -1 times"],
    [".if 1; nop", "1:1", "has no .endif"],
    [".macro m; .if 1; .endm; m; nop", "1:11", "has no .endif"],
    [".else", "1:1", "no .if before"],
    [".if 1; .else; .else; .endif", "1:15", "cannot follow .else"],
    [".if 0; .else if 1; .endif", "1:14", "write .elseif"],
    [".if later; .endif; later = 1", "1:5", "only what is defined before it"],
    [".data; a: .text; .if a; .endif", "1:22", "depends on where the sections lie"],
    [".ifc a; .endif", "1:1", "takes two texts"],
    [".equiv a,1; a = 2", "1:13", "a is defined twice"],
    ['.if 1; .error "too wide"; .endif', "1:8", "too wide"],
  ])("%s", async (text, place, message) => {
    const { status, out, err } = await msb0("asm", "-e", text);
    expect(err).toContain(`-e:${place}\n`);
    expect(err).toContain(message);
    expect([status, out]).toEqual([1, ""]);
  });

  const NESTED = [
    ".macro load r, offset",
    String.raw`  ld \r,\offset(1)`,
    ".endm",
    ".irp n,8,6",
    String.raw`  load 3,\n`,
    ".endr",
  ].join("\n");

  test("in an expansion, with each call and the expanded text", async () => {
    const { err } = await msb0("asm", "-e", NESTED);
    expect(err.split("\n").slice(1)).toEqual([
      "  ┌─ -e:2:9",
      String.raw` 2│   ld \r,\offset(1)`,
      "  │         ^^^^^^^",
      "  = in the macro load, called at -e:5:3",
      "  = with n=6, in the .irp at -e:4:1",
      "  = the statement expands to: ld 3,6(1)",
      "",
    ]);
  });

  test("in JSON too", async () => {
    const { diagnostics } = JSON.parse((await msb0("asm", "-e", NESTED, "--json")).out);
    expect(diagnostics).toMatchObject([{ line: 2, calls: [{ line: 5 }, { line: 4 }] }]);
  });

  test("once for a repeat, and once for each call", async () => {
    const text = ".rept 50; foo; .endr; .macro m; bar; .endm; m; m";
    const { err } = await msb0("asm", "-e", text);
    expect(err.match(/\w+(?= is not an instruction)/g)).toEqual(["foo", "bar", "bar"]);
  });
});

test(".warning does not stop the program", async () => {
  const { status, out, err } = await msb0("asm", "-e", '.warning "old"; nop');
  expect([status, out, err]).toEqual([0, "60000000\n", expect.stringMatching(/^warning.*old/)]);
});

describe("expansion", () => {
  const long = "x".repeat(4000);
  test.each([
    [".macro m; m; .endm; m", `${LIMITS.expansionDepth} deep`],
    [".rept 1<<40; nop; .endr", `${LIMITS.expandedStatements} statements`],
    [".rept 100000; .rept 100000; nop; .endr; .endr", "statements"],
    [`.rept 2000; .ident "${long}"; .endr`, `${LIMITS.expandedCharacters} characters`],
    [String.raw`.macro m a; m \a\a; .endm; m x`, `${LIMITS.lineLength} characters`],
  ])("ends at its limit (%#)", async (text, limit) => {
    const { status, err } = await msb0("asm", "-e", text);
    expect([status, err.match(/^error.*/gm)]).toEqual([2, [expect.stringContaining(limit)]]);
    expect(err.split("\n").length).toBeLessThan(15);
  });

  test("of nothing takes no time", async () => {
    expect((await json("asm", "-e", ".rept 1<<60; .endr; nop")).code).toEqual(["60000000"]);
  });
});
