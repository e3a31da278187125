// Splits vectors by name, so that those of one name, and their results, fall in the same part.
import { attempt } from "../text/diagnostic.js";
import { isRecord } from "../text/record.js";
import type { VectorData } from "./vector.js";

/** Part `index` of `parts`, counting from 1. */
export interface Shard {
  readonly index: number;
  readonly parts: number;
}

/** Most lines begin with their name, and need not be parsed to be passed over. */
const LEADING_NAME = /\s*\{\s*"name"\s*:\s*"([ !#-[\]-~]*)"/y;

function nameOf(written: VectorData): string {
  const { span } = written;
  LEADING_NAME.lastIndex = span?.start ?? 0;
  const leading = span && written.name === undefined && LEADING_NAME.exec(span.source.text)?.[1];
  if (leading) return leading;
  const data = attempt([], () => written.data);
  return isRecord(data) && typeof data.name === "string" ? data.name : (written.name ?? "");
}

/** FNV-1a, with its high bits folded down. It is part of the meaning of `--shard`, so it must not change. */
function hashOf(name: string): number {
  let hash = 0x811c9dc5;
  for (let at = 0; at < name.length; at++) hash = Math.imul(hash ^ name.charCodeAt(at), 0x01000193);
  return (hash ^ (hash >>> 15)) >>> 0;
}

export function isInShard(written: VectorData, { index, parts }: Shard): boolean {
  return parts === 1 || hashOf(nameOf(written)) % parts === index - 1;
}

/** One of some equal pieces of a shard, counting from 0. */
export function pieceOf({ index, parts }: Shard, piece: number, pieces: number): Shard {
  return { index: index + parts * piece, parts: parts * pieces };
}
