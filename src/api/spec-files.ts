import { hexDigits } from "../text/numbers.js";
import type { Source } from "../text/source.js";

/** What a spec was made from. */
export interface SpecFiles {
  /** Of msb0. */
  readonly version: string;
  readonly beneath: readonly Source[];
  /** The user's own, which choose the default instructions and the code that is measured. */
  readonly own: readonly Source[];
  readonly profile?: Source;
}

export function ownNames({ own }: SpecFiles): Set<string> {
  return new Set(own.map(({ name }) => name));
}

/** A hash of what the files say, wherever they are kept and however their lines end. */
export async function specHash({ beneath, own, profile }: SpecFiles): Promise<string> {
  // A site served over plain HTTP has no means to hash.
  if (!crypto.subtle) return "unknown";
  const sources = [...beneath, ...own, ...(profile ? [profile] : [])];
  const json = JSON.stringify(sources.map(({ text }) => text.replaceAll("\r\n", "\n")));
  const digest = await crypto.subtle.digest("SHA-256", new TextEncoder().encode(json));
  return hexDigits(new DataView(digest).getBigUint64(0), 64);
}
