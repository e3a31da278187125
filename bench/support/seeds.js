// The mistakes that bench/check.js seeds. Each gives the edits that make it, one for each place.
import { evaluatedBy, footprintOf } from "../../dist/check/code/footprint.js";
import { analyse } from "../../dist/check/flow/analyse.js";
import { textOf } from "../../dist/text/source.js";

/** What the seeds need to know about a body. Widths come from the analysis of the sound text. */
export function survey(unit) {
  const shapes = new Map();
  analyse(unit, 64, (expression, shape) => shapes.set(expression, shape));
  const { statements, reads, writes, calls } = footprintOf(unit.statements);
  const parts = statements.flatMap(evaluatedBy);
  const ofKind = (kind) => parts.filter((part) => part.kind === kind);
  const isRegister = (name) => unit.fields.get(name)?.means === "contents";
  return {
    unit,
    statements,
    reads,
    writes,
    calls,
    ofKind,
    isRegister,
    assignments: statements.filter(({ kind }) => kind === "assign"),
    binaries: (pattern) => ofKind("binary").filter(({ operator }) => pattern.test(operator)),
    widthOf: (part) => (shapes.get(part)?.kind === "bits" ? shapes.get(part).width : undefined),
    registers: parts.filter(
      (part) => part.kind === "name" && isRegister(part.name) && shapes.get(part)?.number,
    ),
  };
}

const edit = ({ span }, text) => ({ span, text });
const text = ({ span }) => textOf(span);
const bracketed = (part) => `(${text(part)})`;

/** Two letters swapped, a letter doubled, or the case of the last one changed. */
function slips(name) {
  const last = name.at(-1);
  const flipped = last === last.toLowerCase() ? last.toUpperCase() : last.toLowerCase();
  const swapped = name.length > 1 ? name[1] + name[0] + name.slice(2) : name;
  return [swapped, name + last, name.slice(0, -1) + flipped].filter((slip) => slip !== name);
}

const misspell = (names) =>
  names.flatMap((name) => slips(name.name).map((slip) => edit(name, slip)));

export const CODE_SEEDS = {
  name: {
    "a name misspelt where it is read": ({ reads }) => misspell(reads),
    "a target misspelt": ({ writes }) => misspell(writes.map(({ name }) => name)),
    "a function misspelt": ({ calls }) => misspell(calls.map(({ callee }) => callee)),
    "a register that is no operand": ({ reads, isRegister, unit }) => {
      const other = ["RB", "RC", "RS"].find((name) => !unit.fields.has(name));
      return reads.filter(({ name }) => isRegister(name)).map((name) => edit(name, other));
    },
    "an assignment left out": ({ assignments, unit }) =>
      assignments
        .filter(({ target }) =>
          target.kind === "name" && !/^[A-Z]/.test(target.name)
            ? true
            : unit.fields.has(target.name),
        )
        .map((statement) => edit(statement, "pass")),
  },
  width: {
    "one side of an operator cut to half": ({ binaries, widthOf }) =>
      binaries(/^([-+&|^=<>]|!=)$/)
        .filter(({ left, right }) => widthOf(left) > 2 && widthOf(left) === widthOf(right))
        .map(({ right }) => edit(right, `${bracketed(right)}[0:${(widthOf(right) >> 1) - 1}]`)),
    "a bit too many in an assigned value": ({ assignments, widthOf }) =>
      assignments
        .filter(
          ({ value, target }) =>
            widthOf(value) && widthOf(value) === widthOf(target) && /^[A-Z]|\[/.test(text(target)),
        )
        .map(({ value }) => edit(value, `${bracketed(value)} || 0b0`)),
    "a replication one short": ({ ofKind }) =>
      ofKind("replicate").map(({ count }) => edit(count, `(${text(count)} - 1)`)),
    "an unsized value in a concatenation": ({ binaries }) =>
      binaries(/^\|\|$/).flatMap(({ left, right }) => [edit(left, "0"), edit(right, "1")]),
    "a store of the wrong size": ({ assignments }) =>
      assignments
        .filter(({ target }) => target.kind === "call" && target.callee.name === "MEM")
        .map(({ target: { args } }) => edit(args[1], `2 * ${bracketed(args[1])}`)),
  },
  slice: {
    "a slice reversed": ({ ofKind }) =>
      ofKind("slice").map((slice) =>
        edit(slice, `${text(slice.base)}[${text(slice.last)}:${text(slice.first)}]`),
      ),
    "a slice that ends one past the last bit": ({ ofKind, widthOf }) =>
      ofKind("slice")
        .filter(({ base }) => widthOf(base))
        .map(({ base, last }) =>
          edit(last, String(widthOf(base) + (text(base) === "CR" ? 32 : 0))),
        ),
    "the low bits of a register counted from 1": ({ registers }) =>
      registers.map((name) => edit(name, `EXTZ(${name.name}[33:64], 64)`)),
    "an index moved up by the width": ({ ofKind, widthOf }) =>
      ofKind("index")
        .filter(({ base }) => widthOf(base))
        .map(({ base, index }) => edit(index, `${bracketed(index)} + ${widthOf(base)}`)),
    "+32 left out of a CR index": ({ ofKind }) =>
      ofKind("index")
        .filter(({ base, index }) => text(base) === "CR" && /\+ ?32$/.test(text(index)))
        .map(({ index }) => edit(index, text(index.left))),
  },
};

/** These edit a section in upstream's style, and name the code that must then appear. */
export const PAGE_SEEDS = {
  "= for <-": ["assignment-sign", (page) => page.replace(/ <- /, " = ")],
  "a wrong Rc=": ["wrong-flag", (page) => page.replace("Rc=1", "Rc=0")],
  "a repeated mnemonic": ["repeated-definition", (page) => page.replace(/^\* .*\n/m, "$&$&")],
  "an operand that the form lacks": [
    "not-in-form",
    (page) => page.replace(/^(\* \S+ )\w+/gm, "$1spr"),
  ],
  "an operand left off the line": [
    "not-an-operand",
    (page) => page.replace(/^(\* \S+ .*),RB\b/gm, "$1"),
  ],
  "a register written but not listed": [
    "altered-not-listed",
    (page) => page.replace("Pseudo-code:\n\n", "$&    TAR <- 0\n"),
  ],
  "a register listed but not written": [
    "listed-not-altered",
    (page) => page.replace(/None\n$/, "SRR0\n"),
  ],
  "a value overwritten": [
    "unused-value",
    (page) =>
      page.replace(
        "Pseudo-code:\n\n",
        "$&    kept <- CTR\n    kept <- LR\n    if kept = 0 then stop\n",
      ),
  ],
  "a signed test of a count": [
    "signed-comparison",
    (page) => page.replace("Pseudo-code:\n\n", "$&    if CTR[57:63] > 3 then stop\n"),
  ],
};
