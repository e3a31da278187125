import type { Pieces, Spec } from "../model.js";
import { maskOf } from "../pieces.js";

/** The pieces of a split field that some form has under this name, in either case, and at these bits. */
export function splitFieldLike({ forms }: Spec, name: string, bits?: Pieces): Pieces | undefined {
  const isLike = ([other, pieces]: readonly [string, Pieces]): boolean =>
    pieces.length > 1 &&
    other.toLowerCase() === name.toLowerCase() &&
    (!bits || maskOf(pieces) === maskOf(bits));
  return [...forms.values()].flatMap((form) => [...form]).find(isLike)?.[1];
}
