import { statSync } from "node:fs";
import { resolve } from "node:path";
import { fail } from "../text/diagnostic.js";

type Paths = readonly (string | undefined)[];

/** The same for every name of one file. Undefined for a stream or a device, which keeps nothing. */
function identityOf(path: string | undefined): string | undefined {
  if (path === undefined || path === "-") return undefined;
  try {
    const found = statSync(path, { bigint: true });
    return found.isFile() ? `${found.dev} ${found.ino}` : undefined;
  } catch {
    return resolve(path);
  }
}

/** Refuses an output that would take the place of an input, or of another output. */
export function refuseOverwriting(outputs: Paths, inputs: Paths): void {
  const taken = new Map(inputs.map((path) => [identityOf(path), "an input"]));
  for (const path of outputs) {
    const identity = identityOf(path);
    const other = identity && taken.get(identity);
    if (other)
      fail("usage", `writing ${path} would replace ${other}`, undefined, "choose another name");
    taken.set(identity, "another output");
  }
}
