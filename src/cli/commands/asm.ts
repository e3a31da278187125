import { assemble } from "../../asm/assemble.js";
import { withCalls } from "../../asm/origin.js";
import { START } from "../../machine/machine.js";
import { readSource } from "../../node/files.js";
import { Includes } from "../../node/include.js";
import { refuseOverwriting } from "../../node/overwriting.js";
import { writeFiles } from "../../node/write.js";
import { numberFrom } from "../../run/state.js";
import { XLEN } from "../../spec/model.js";
import { error, fail, throwIfAny } from "../../text/diagnostic.js";
import { hexWord } from "../../text/numbers.js";
import { wholeFile } from "../../text/source.js";
import { wordsOf } from "../../asm/words.js";
import { inline, protectInputs, requireOne, specFor, type CommonOptions } from "../common.js";
import { report } from "../report.js";
import type { Terminal } from "../terminal.js";

const MOST_AS_TEXT = 16 * 2 ** 20;

export interface AsmCommandOptions extends CommonOptions {
  readonly execute?: string;
  readonly include?: readonly string[];
  readonly format?: "hex" | "binary";
  readonly output?: string;
  readonly address?: string;
  readonly bigEndian?: boolean;
}

export async function asmCommand(
  file: string | undefined,
  options: AsmCommandOptions,
  terminal: Terminal,
): Promise<number> {
  requireOne("asm", file, options.execute);
  if (options.json && options.format === "binary")
    fail("usage", "--json and --format binary cannot both be given");
  protectInputs(options, [options.output], [file]);
  const start =
    options.address === undefined
      ? START
      : numberFrom(options.address, "--address", XLEN, () => undefined);
  const text =
    file === undefined ? inline("-e", options.execute ?? "") : wholeFile(readSource(file));
  const includes = new Includes(file, options.include);
  const { bytes, instructions } = assemble(
    specFor(options, terminal),
    text,
    start,
    options.bigEndian,
    { include: includes.read, onWarning: (warning) => report(terminal, [warning]) },
  );
  refuseOverwriting([options.output], includes.paths);
  throwIfAny(
    instructions
      .filter(({ words }) => !words)
      .map(({ decoded, span }) =>
        error(
          "no-encoding",
          `${decoded.instruction.name} has no encoding yet`,
          span,
          "it can still be run; an encoding table gives it machine code",
        ),
      )
      .map(withCalls),
  );
  const result = options.format === "binary" ? bytes : asText(bytes, options);
  if (options.output === undefined || options.output === "-") terminal.out(result);
  else await writeFiles([options.output, result]);
  return 0;
}

function asText(bytes: Uint8Array, { bigEndian = false, json }: AsmCommandOptions): string {
  if (bytes.length > MOST_AS_TEXT)
    fail(
      "limit",
      `more than ${MOST_AS_TEXT / 2 ** 20} MiB cannot be printed as words`,
      undefined,
      "use --format binary",
    );
  const code = wordsOf(bytes, bigEndian).map(hexWord);
  return json
    ? `${JSON.stringify({ code }, undefined, 2)}\n`
    : code.map((word) => `${word}\n`).join("");
}
