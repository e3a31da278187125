import type { Extended } from "../prefix/extend.js";
import type { OperandKind, Spec } from "../spec/model.js";

/** `r8`, `r8.v` or `cr8.v.lt`; or `*r8`, where no prefix takes the suffix. */
export function formatRegister(
  spec: Spec,
  { file, means }: OperandKind,
  { number, isVector }: Extended,
): string {
  if (isVector && ![...spec.prefixes.values()].some(({ hasVectorSuffix }) => hasVectorSuffix))
    return `*${formatRegister(spec, { file, means }, { number, isVector: false })}`;
  const register = spec.registers.get(file ?? "");
  const mark = isVector ? ".v" : "";
  if (register?.key === undefined || number < 0n) return `${number}${mark}`;
  if (means !== "bit") return `${register.key}${number}${mark}`;
  const width = BigInt(register.width);
  const [bit] =
    [...register.fields].find(([, { first }]) => BigInt(first) === number % width) ?? [];
  return bit === undefined ? `${number}${mark}` : `${register.key}${number / width}${mark}.${bit}`;
}
