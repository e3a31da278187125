// Edits that mend the faults in the draft pages' linked blocks and tables.
import { readFileSync } from "node:fs";
import { join } from "node:path";

/** In a line of the original page, a piece of text and what replaces it. Later lines take its indentation. */
type Change = readonly [line: number, old: string | RegExp, put: string];

export interface Mend {
  readonly page: string;
  /** What `diff` calls the block or table that has the fault. */
  readonly name: string;
  readonly fault: string;
  readonly changes: readonly Change[];
}

const drop = (line: number): Change => [line, /\S.*/, ""];
const rewrite = (line: number, ...lines: string[]): Change => [line, /\S.*/, lines.join("\n")];
const before = (line: number, ...lines: string[]): Change => [
  line,
  /(?=\S)/,
  `${lines.join("\n")}\n`,
];
const after = (line: number, ...lines: string[]): Change => [line, /$/, `\n${lines.join("\n")}`];
/** A line of its own after this one, further out by some columns. */
const outdent = (columns: number, text: string): string => `${"\b".repeat(columns)}${text}`;

const on = (page: string, name: string, mends: Record<string, readonly Change[]>): Mend[] =>
  Object.entries(mends).map(([fault, changes]) => ({ page: `${page}.mdwn`, name, fault, changes }));

const COUNTER_TEST = "ctr_ok <- BO[2] | ((CTR[M:63] = 0) = BO[3])";
const countsSkipped = (line: number): Change => [line, /CTRtest & ¬CT./, "¬CTRtest & CTi"];
const linksPastSuffix = (line: number): Change => [line, "+ 4", "+ 8"];

export const MENDS: readonly Mend[] = [
  ...on("cr_int_predication", "crrweird", {
    "crrweird keeps the rest of RT": [[109, "RT[63]", "RT"]],
  }),
  ...on("cr_int_predication", "mfcrrweird", {
    "mfcrrweird keeps the rest of RT": [[132, "RT[60:63]", "RT"]],
  }),
  ...on("cr_int_predication", "mtcrrweird", {
    "mtcrrweird reverses its bits": [150, 151, 152, 153].map((line, at) => [
      line,
      /6\d/,
      `${60 + at}`,
    ]),
  }),
  ...on("cr_int_predication", "crweirder", {
    "crweirder swaps the parts of BT": [
      [227, "2:4", "0:2"],
      [228, "0:1", "3:4"],
    ],
  }),
  ...on("cr_int_predication", "packed_loop", {
    "sv.crrweird leaves unfilled slots stale": [
      rewrite(288, "if i%2 == 0: iregs[RT+i//2] = 0"),
      rewrite(292, "if i%4 == 0: iregs[RT+i//4] = 0"),
      rewrite(296, "if i%8 == 0: iregs[RT+i//8] = 0"),
    ],
    "sv.crrweird keeps the rest of a scalar RT": [before(299, "if i == 0: iregs[RT] = 0")],
    "sv.mfcrrweird swaps two width codes": [
      [349, ":8", ":32"],
      [349, "11:32", "11:8"],
    ],
    "sv.mfcrrweird counts pairs of bits for nibbles": [[350, /\/\/2/g, "//4"]],
    "sv.mfcrrweird indexes whole registers, and clears nothing": [
      after(367, "bwid = 64"),
      rewrite(
        368,
        "reg, last = RT + idx*bwid//64, 63 - idx*bwid%64",
        "if boff == 0: iregs[reg][last-bwid+1:last] = 0",
        "iregs[reg][last-3-boff*4:last-boff*4] = result",
      ),
    ],
  }),
  ...on("cr_int_predication", "setbc", {
    "setbc reads outside CR": [[374, "BI", "BI+32"]],
  }),

  ...on("branches", "prefix sv.", {
    "the table has no CTi outside CTR-test": [
      [161, " / ", "CTi"],
      [162, " / ", "CTi"],
    ],
  }),
  ...on("branches", "branches.mdwn:543", {
    "the scalar block tests CTR before it counts": [drop(547), after(553, COUNTER_TEST)],
    "the scalar block counts skipped elements in the wrong mode": [countsSkipped(550)],
    "the scalar block does not link when it skips": [before(552, "if LK then LR <-iea CIA + 8")],
    "the scalar block counts failures for passes": [[553, "^", "="]],
    "the scalar block links to its own suffix": [linksPastSuffix(559)],
  }),
  ...on("branches", "horizontal_branch", {
    "ALL and ANY start from each other's value": [[571, "not ", ""]],
    "BI is not decoded if element 0 is masked out": [
      drop(575),
      drop(576),
      after(571, "SVCRf = SVP64EXTRA(BI>>2)"),
    ],
    "a vector BI never moves on": [[577, "SVCRf", "SVCRf if SVCRf.scalar else SVCRf+srcstep"]],
    "the loop counts skipped elements in the wrong mode": [countsSkipped(582)],
    "the loop tests CTR before it counts": [drop(588), after(594, COUNTER_TEST)],
    "the loop counts failures for passes": [[592, "^", "="]],
    "VLSET keeps the skipped elements before the cut": [
      after(571, "kept = 0"),
      [605, "srcstep", "kept"],
      before(607, "kept = srcstep+1"),
    ],
    "an element that is cut off still counts": [after(605, "if ctrdec then CTR <- CTR + 1")],
    "the loop links to its own suffix": [linksPastSuffix(619)],
  }),
  ...on("branches", "vertical_branch", {
    "Vertical-First counts skipped elements in the wrong mode": [countsSkipped(635)],
    "Vertical-First is left from an earlier design, and never branches": [
      drop(627),
      drop(630),
      drop(631),
      before(632, "CRbits = CR{SVCRf if SVCRf.scalar else SVCRf+srcstep}"),
      drop(637),
      after(
        642,
        "M <- 0 if mode_is_64bit else 32",
        "ctrdec = ¬BO[2] & ¬(CTRtest & (cond_ok = CTi))",
        "if ctrdec then CTR <- CTR - 1",
        COUNTER_TEST,
        "cond_ok &= ctr_ok",
      ),
      [646, "new_", ""],
      rewrite(
        648,
        "if ctrdec then CTR <- CTR + 1",
        "kept = 0",
        "for i in range(srcstep):",
        "    if predicate[i] or SVRMmode.sz then kept = i+1",
        "SVSTATE.VL = kept",
        outdent(8, "if cond_ok then NIA <-iea EXTS(BD || 0b00) + (0 if AA else CIA)"),
        outdent(8, "if LK != (SVRMmode.LRu & cond_ok) then LR <-iea CIA + 8"),
      ),
    ],
  }),

  ...on("normal", "predicate_result_loop", {
    "pred-result has its test inverted, under a branch's names": [
      [217, "offs", "8"],
      [219, /BO.*\]/, "CRbit] == inv"],
    ],
  }),

  ...on("appendix", "appendix.mdwn:642", {
    "the CR fields are numbered backwards": [[642, "7-(BA>>2)", "BA>>2"]],
  }),
  ...on("appendix", "extended_cr_bit", {
    "a scalar EXTRA2 is shifted like a vector's": [[654, "| 0b0", ">> (0 if EXTRA2[0] else 1)"]],
  }),
  ...on("appendix", "appendix.mdwn:667", {
    "the second CR mapping is numbered backwards": [[667, "7-(BA>>2)", "BA>>2"]],
  }),
  ...on("appendix", "element_loop", {
    "op_add can end with its step saved": [
      [799, "int_vec[rd]", "rd"],
      ...[803, 804, 805, 806, 807].map(drop),
      rewrite(808, outdent(2, "STATE.srcoffs = 0;")),
    ],
  }),
  ...on("appendix", "parallel_reduce", {
    "the reduction mixes packed and unpacked indices": [
      rewrite(946, "vi = range(vl) # where each subtree's result lies"),
      ...[947, 948, 949, 950, 951].map(drop),
      rewrite(956, "if i + halfstep >= vl: continue", "other = vi[i + halfstep]"),
      [959, "[i]", "[ir]"],
      [962, "[ir] = vi[other]", "[i] = other"],
      drop(963),
    ],
    "the reduction drops its last round": [[953, "step <=", "step // 2 <"]],
  }),
  ...on("appendix", "element_loop", {
    "the getter fills the wrong variable": [
      [1001, "elreg_t", "el_reg_t"],
      ...[1007, 1009, 1011, 1013].map((line): Change => [line, "reg.", "res."]),
    ],
  }),
  ...on("appendix", "element_loop", {
    "a scalar destination is not cut to its width": [[1019, "val", "EXTZ(val, bitwidth)"]],
  }),
  ...on("appendix", "element_loop", {
    "the ADD loop's indices are never set up": [
      before(1041, "id = 0; irs1 = 0; irs2 = 0"),
      [1046, "ird", "id"],
    ],
    "madded's indices are never set up": [
      before(1105, "id = 0; irs1 = 0; irs2 = 0; irs3 = 0"),
      [1113, "ird", "id"],
      [1114, "ird", "id"],
    ],
    "madded loses RB": [
      [1109, "src2", "src3"],
      [1110, "+ src2", "+ src3"],
    ],
    "madded puts both halves in a scalar RT": [
      [
        1114,
        /(?=set_)/,
        "if (!RT.isvec) int_regfile[RT+1].l[0] = EXTZ(result>>destwid, destwid)\nelse ",
      ],
    ],
  }),
];

/** The pages of a folder, with some mends made. */
export function mendedPages(folder: string, mends: readonly Mend[]): Record<string, string> {
  const pages = [...new Set(MENDS.map(({ page }) => page))];
  return Object.fromEntries(
    pages.map((page) => {
      const lines = readFileSync(join(folder, page), "utf8").split("\n");
      const changes = mends.filter((mend) => mend.page === page).flatMap((mend) => mend.changes);
      return [page, lines.flatMap((text, at) => changed(text, at + 1, changes)).join("\n")];
    }),
  );
}

function changed(original: string, line: number, changes: readonly Change[]): string[] {
  const own = changes.filter(([at]) => at === line);
  if (own.length === 0) return [original];
  const margin = /^\s*/.exec(original)?.[0] ?? "";
  const text = own.reduce((rest, [, old, put]) => {
    const next = rest.replace(old, put);
    if (next === rest) throw new Error(`line ${line} has no ${String(old)}`);
    return next;
  }, original.slice(margin.length));
  return text
    .split("\n")
    .filter((each) => each !== "")
    .map((each) => margin.slice(each.lastIndexOf("\b") + 1) + each.replaceAll("\b", ""));
}
