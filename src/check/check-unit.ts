import { type Instruction } from "../spec/model.js";
import { contains } from "../text/source.js";
import { checkEndless } from "./code/endless.js";
import { footprintOf } from "./code/footprint.js";
import { checkUnused } from "./code/liveness.js";
import { checkNames } from "./code/names.js";
import { checkOperands, checkPartlyWritten } from "./code/operands.js";
import { checkReadings } from "./code/readings.js";
import { distinct, note, type Finding } from "./finding.js";
import { analyse } from "./flow/analyse.js";
import type { Unit } from "./unit.js";

export interface UnitOptions {
  /** The definition that this one replaces. */
  readonly beneath?: Instruction;
  /** Most assignments on its page are written `<-`. */
  readonly isArrowPage?: boolean;
}

/** Everything that is wrong inside one piece of pseudocode. */
export function checkUnit(
  unit: Unit,
  { beneath, isArrowPage = false }: UnitOptions = {},
): Finding[] {
  const flow = analyse(unit);
  const syntax = footprintOf(unit.statements).statements.flatMap((statement) =>
    statement.kind === "invalid" ? [statement.diagnostic] : [],
  );
  const unfinished = note(
    "limit",
    "this is too large to follow to its end, so its widths are checked only in part",
    unit.span,
  );
  return withoutEchoes(
    distinct([
      ...syntax,
      ...checkNames(unit, flow),
      ...flow.findings,
      ...(flow.findings.length === 0 ? narrowFaults(unit) : []),
      ...checkOperands(unit, beneath),
      ...checkPartlyWritten(unit, flow, beneath),
      ...checkUnused(unit),
      ...checkEndless(unit),
      ...checkReadings(unit, isArrowPage, beneath),
      ...(flow.isComplete ? [] : [unfinished]),
    ]),
  );
}

/**
 * A body that is written in terms of XLEN, but has kept a width that is right only at the full one. Narrower
 * elements are not tried, nor counts tested: many instructions rightly have no meaning there.
 */
function narrowFaults(unit: Unit): Finding[] {
  const isGeneral = footprintOf(unit.statements).reads.some(({ name }) => name === "XLEN");
  if (unit.role !== "instruction" || !isGeneral) return [];
  const half = unit.spec.widths.xlen / 2;
  const [first] = analyse(unit, half).findings;
  if (
    first?.severity !== "error" ||
    !first.span ||
    first.cause ||
    first.code === "value-out-of-range"
  )
    return [];
  return [note("narrow-element", `when XLEN is ${half}, ${first.message}`, first.span)];
}

/** One mistake gives one message: what only follows from another finding is left out. */
function withoutEchoes(findings: readonly Finding[]): Finding[] {
  const has = (...codes: Finding["code"][]): Finding[] =>
    findings.filter(({ code }) => codes.includes(code));
  const misnamed = has("unknown-name", "not-an-operand", "result-not-written", "read-before-write");
  const errors = findings.filter(({ severity }) => severity === "error");
  const isEcho = (finding: Finding): boolean => {
    const { code, span, message } = finding;
    if (!span) return false;
    const word = span.source.text.slice(span.start, span.end);
    if (code === "unused-operand") return misnamed.some(({ severity }) => severity === "error");
    if (code === "endless-loop")
      return has("unused-value", "unknown-name").some(
        ({ fix }) => fix && word.split(/\W+/).includes(fix.edits[0]?.text ?? ""),
      );
    if (code === "result-not-written")
      return has("unknown-name", "not-an-operand").some(
        ({ fix, span: at }) =>
          at?.start === span.start || message.includes(` ${fix?.edits[0]?.text} `),
      );
    if (code === "unused-value")
      return misnamed.some(
        (other) =>
          other.span?.start === span.start ||
          other.fix?.edits[0]?.text === word ||
          (other.span &&
            finding.fix?.edits[0]?.text ===
              span.source.text.slice(other.span.start, other.span.end)),
      );
    return (
      code === "read-differently" &&
      message.includes(" copies") &&
      errors.some((error) => error.span && contains(error.span, span))
    );
  };
  const [kept, echoes] = [findings.filter((each) => !isEcho(each)), findings.filter(isEcho)];
  // The warning that an error swallows often holds its cure.
  return kept.map((finding) => {
    const cure = echoes.find(
      ({ code, span }) =>
        code === "read-differently" && span && finding.span && contains(finding.span, span),
    );
    return cure && finding.severity === "error" && !finding.fix
      ? { ...finding, hints: [cure.message], fix: cure.fix }
      : finding;
  });
}
