import type { Line, Mismatch } from "../../vectors/compare.js";

export function formatMismatch(mismatch: Mismatch): string[] {
  const { key, expected, actual, bits, setAt, element, computedAt, definedAt } = mismatch;
  const shown = ({ file, line, code }: Line): string => `${file}:${line}  ${code}`;
  const where = element === undefined ? "" : ` for element ${element}`;
  const isOne = bits?.length === 1 && !bits[0]?.includes(":");
  return [
    `${key}  expected ${expected}  got ${actual}${bits ? `  wrong ${isOne ? "bit" : "bits"} ${bits.join(", ")}` : ""}`,
    ...(computedAt ? [`  computed at ${shown(computedAt)}`] : []),
    ...(setAt ? [`  set${where} at ${shown(setAt)}`] : []),
    ...(definedAt ? [`  defined at ${shown(definedAt)}`] : []),
  ];
}
