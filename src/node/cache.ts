import { readFileSync } from "node:fs";
import { dirname } from "node:path";
import { crc32 } from "node:zlib";
import { makeFolder, Replacement } from "./write.js";

const HEADER = 8;

/** What was stored under this key. Undefined if the file is missing, damaged or for another key. */
export function readCache(path: string, key: number): Buffer | undefined {
  try {
    const file = readFileSync(path);
    const contents = file.subarray(HEADER);
    const isSound = file.readUInt32LE(0) === key && file.readUInt32LE(4) === crc32(contents);
    return isSound ? contents : undefined;
  } catch {
    return undefined;
  }
}

/** A cache only saves time, so failing to write one is no error. `make` runs only if it can be kept. */
export function writeCache(path: string, key: number, make: () => Uint8Array): void {
  const file = new Replacement(path);
  try {
    makeFolder(dirname(path));
    // A trial write, taken back so that Ctrl-C during `make` leaves no scratch file.
    file.write(wordOf(key));
    file.abandon();
    const contents = make();
    file.write(Buffer.concat([wordOf(key), wordOf(crc32(contents)), contents]));
    file.finish();
  } catch {
    file.abandon();
  }
}

function wordOf(value: number): Buffer {
  const word = Buffer.alloc(4);
  word.writeUInt32LE(value);
  return word;
}
