// Files that get taken for assembly, so that one message can say what they are.
import { partOf, spanOf, type Located } from "../syntax/assembly-text.js";
import { error, type Diagnostic } from "../text/diagnostic.js";

interface Kind {
  /** Matches a line that only this kind of file has. */
  readonly line: RegExp;
  readonly name: string;
  readonly hint: string;
}

const RAW_CODE = "objcopy -O binary -j .text extracts the code, which msb0 disasm reads";

const KINDS: readonly Kind[] = [
  {
    line: /^\S+:\s+file format \S+\s*$|^Disassembly of section |^[\da-f]{8,16} <.+>:\s*$|^\s*[\da-f]+:\s+(?:[\da-f]{2} ){4}\s*[a-z.]/,
    name: "a listing from objdump",
    hint: `msb0 run takes the source or the linked program; ${RAW_CODE}`,
  },
  {
    line: /^Dump of assembler code |^(?:=>)?\s*0x[\da-f]+(?: <.*>)?:\s/,
    name: "a listing from a debugger",
    hint: "give the source, or take the address off each line",
  },
  {
    line: /^\S* ?GAS (?:LISTING )?.*page \d+\s*$|^\s*\d+ [\da-f]{4,} [\dA-F]{8}\s/,
    name: "a listing from an assembler",
    hint: "give the source",
  },
  {
    line: /^[\da-f]{7,8}:? +(?:(?:[\da-f]{2} ){8}|(?:[\da-f]{4} ){2})/,
    name: "a hexadecimal dump",
    hint: "msb0 disasm reads the file that was dumped",
  },
  {
    line: /^(?:static |extern |const |volatile |unsigned )*(?:void|char|int|long|double|typedef)\s[\w\s*]*\w[^#]*[;{)]\s*$/,
    name: "C",
    hint: "gcc -S compiles it to assembly",
  },
];

const WORDS = /^[\s,]*(?:(?:0x)?[\da-f]{8}\b[\s,]*)+$/i;

/** What some text is, if it is a known kind of file. Ask only of text that could not be read. */
export function recognise(lines: readonly Located[], wanted: string): Diagnostic | undefined {
  for (const line of lines) {
    const kind = KINDS.find((each) => each.line.test(line.text.slice(0, 200)));
    if (kind)
      return error(
        "syntax",
        `this is ${kind.name}, not ${wanted}`,
        spanOf(partOf(line, 0)),
        kind.hint,
      );
  }
  return undefined;
}

/** Like `recognise`, and it also knows what `msb0 asm` prints. */
export function recogniseAsNotAssembly(lines: readonly Located[]): Diagnostic | undefined {
  const filled = lines.filter(({ text }) => text.trim() !== "");
  const [first] = filled;
  if (!first || !filled.every(({ text }) => WORDS.test(text))) return recognise(lines, "assembly");
  const hint = "msb0 disasm turns it into assembly";
  return error("syntax", "this is machine code, not assembly", spanOf(first), hint);
}

/** These are shaped as a comment in words would hardly be. */
const DEFINITION = /^\s*#(?:define\s+\w|\s+define\s+[A-Z_][A-Z\d_]+\b|\s*include\s*[<"]|error\b)/;
const CONDITION = /^\s*#\s*if(?:n?def)?\b/;
const END_OF_CONDITION = /^\s*#\s*endif\b/;

/**
 * To an assembler the C preprocessor's lines are comments, so both arms of `#ifdef` would run.
 * That is an error, but only a warning in a `.s` file, whose name says that it needs no preprocessor.
 */
export function findPreprocessorLine(lines: readonly Located[]): Diagnostic | undefined {
  const first = (pattern: RegExp): Located | undefined =>
    lines.find(({ text }) => pattern.test(text));
  const condition = first(END_OF_CONDITION) && (first(/^\s*#if/) ?? first(CONDITION));
  const line = condition ?? first(DEFINITION);
  if (!line) return undefined;
  const span = spanOf(partOf(line, 0));
  const { name } = span.source;
  const hint = "run the file through the target's gcc -E -x assembler-with-cpp first";
  if (/\.(?:S|sx)$/.test(name) || (condition && !name.endsWith(".s")))
    return error("syntax", "this line needs the C preprocessor", span, hint);
  const message = "this line is read as a comment, but looks meant for the C preprocessor";
  return { ...error("syntax", message, span, hint), severity: "warning" };
}
