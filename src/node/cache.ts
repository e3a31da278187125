import { accessSync, constants, mkdirSync, readFileSync } from "node:fs";
import { dirname } from "node:path";
import { crc32 } from "node:zlib";
import { writeWhole } from "./files.js";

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
  try {
    mkdirSync(dirname(path), { recursive: true });
    accessSync(dirname(path), constants.W_OK);
    const [header, contents] = [Buffer.alloc(HEADER), make()];
    header.writeUInt32LE(key, 0);
    header.writeUInt32LE(crc32(contents), 4);
    writeWhole(path, Buffer.concat([header, contents]));
  } catch {
    // The next run does the work again.
  }
}
