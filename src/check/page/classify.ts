import { isMnemonic } from "../../asm/resolve.js";
import type { Spec } from "../../spec/model.js";
import { definitionsOf } from "../../spec/page/definitions.js";
import { type Page, type PageBlock } from "../../spec/page/markdown.js";
import { labelOf } from "../../spec/page/prose.js";
import { isState } from "../../spec/registers.js";
import { parsePseudocode } from "../../syntax/parse.js";
import { allStatements } from "../../syntax/walk.js";

export type BlockKind = "pseudocode" | "assembly" | "other";

const PSEUDOCODE = new Set(["pseudocode", "pseudo", "rtl"]);
const ASSEMBLY = new Set(["asm", "assembly", "s", "gas", "gnuasm", "ppc", "powerpc"]);
/** Authors tag pseudocode as Python for the sake of its colours. */
const UNDECIDED = new Set(["", "text", "txt", "python", "py"]);

/** What a block is, from its page alone. `spec` tells mnemonics and registers from other words. */
export function classify(page: Page, block: PageBlock, spec: Spec): BlockKind {
  if (definitionsOf(page).some((definition) => definition.block === block)) return "pseudocode";
  if (block.isPreamble && block.snippet.lines.some(({ text }) => text.includes("|")))
    return "other";
  const label = labelOf(block.lead.at(-1)?.text ?? "")?.name;
  if (label === "pseudocode" || PSEUDOCODE.has(block.language)) return "pseudocode";
  const isWorked = block.snippet.lines.some(({ text }) =>
    /#\s*expect\b:?\s*[\w.[\]]+\s*=/i.test(text),
  );
  if (ASSEMBLY.has(block.language) || (isWorked && UNDECIDED.has(block.language)))
    return "assembly";
  if (label || !UNDECIDED.has(block.language)) return "other";
  const lines = block.snippet.lines
    .map(({ text }) => text.replace(/(#|^\s*\/\/|(?<=[;{}]\s*)\/\/).*/, "").trim())
    .filter((text) => text !== "" && !/^(\.\.\.|…|XXX)/.test(text));
  if (isAssembly(lines, spec)) return "assembly";
  return isPseudocode(block, lines, spec) ? "pseudocode" : "other";
}

const OPERATION = /^(?:[\w.$]+:\s*)?([A-Za-z][\w.]*[+-]?)(\/\S*)?(?:\s+(.*))?$/;
const OPERANDS = /^[-~*%\w.()+@ ]+(,[-~*%\w.()+@ ]+)*$/;

/** Whether a line has the look of an instruction, even if its mnemonic is wrong. */
function isInstructionLine(text: string, spec: Spec): boolean {
  const [, mnemonic, , operands = ""] = OPERATION.exec(text) ?? [];
  // A template has placeholders, and a sentence has words with nothing between them.
  if (
    mnemonic === undefined ||
    /[{}|]|^(=|<-|←|[-+*&|^:]=)/.test(operands + text.replace(/[^{}]/g, ""))
  )
    return false;
  const hasRegister = /(^|[\s,(*%])(r|f|cr)\d+\b/i.test(operands);
  const isProse = /(^|[, ])[A-Za-z]+ [A-Za-z]+\b/.test(operands) && !hasRegister;
  const isKnown = isMnemonic(spec, mnemonic) || isMnemonic(spec, mnemonic.replace(/^\w+\./, ""));
  if (isKnown) return !isProse;
  return !isProse && hasRegister && operands.includes(",") && OPERANDS.test(operands);
}

function isAssembly(lines: readonly string[], spec: Spec): boolean {
  const telling = lines.filter((text) => !/^([\w.$]+:|\.\w+\b.*|\w+ *= *[-\w]+)$/.test(text));
  const instructions = telling.filter((text) => isInstructionLine(text, spec));
  return (
    instructions.length > 0 &&
    2 * instructions.length >= telling.length &&
    !lines.some((text) => /<-|←/.test(text))
  );
}

function isPseudocode(block: PageBlock, lines: readonly string[], spec: Spec): boolean {
  const text = lines.join("\n");
  const hasArrow = /(^|\bthen |\belse )\s*[A-Za-z_][^\n<]*?(<-(?!-|>)|←)/m.test(text);
  const words = new Set(text.match(/\b[A-Za-z_]\w+/g));
  const isOurs = [...words].some(
    (word) => isState(spec, word) || spec.operands.has(word) || spec.inputs.has(word),
  );
  const defines = block.language === "" && /^def \w+\(/m.test(text);
  if (!hasArrow && !isOurs && !defines) return false;
  if (
    !hasArrow &&
    /^(import \w|from [\w.]+ import|class \w|\$ |>>> )|\bprint\(|\bself\b|\byield\b/m.test(text)
  )
    return false;
  const statements = allStatements(parsePseudocode(block.snippet).statements);
  const invalid = statements.filter(({ kind }) => kind === "invalid").length;
  const doing = statements.filter(({ kind }) => kind === "assign" || kind === "return").length;
  if (invalid === 0)
    return doing > 0 || statements.some(({ kind }) => kind === "if" || kind === "function");
  const looksLikeC = 3 * lines.filter((line) => /[;{}]$/.test(line)).length >= lines.length;
  if (hasArrow && !looksLikeC) return 2 * invalid <= statements.length;
  return !looksLikeC && doing > 0 && 3 * invalid <= statements.length;
}
