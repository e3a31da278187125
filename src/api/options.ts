// The options of the library's functions. A script may pass anything, so they are checked as they arrive.
import * as z from "zod";
import { fail } from "../text/diagnostic.js";
import { suggest } from "../text/suggest.js";

const texts = z.array(z.string()).readonly();
const flag = z.boolean();
const onWarning = z.function();
/** What it holds is checked where it is used. */
const checkedLater = z.unknown();
const limit = z.union([z.number(), z.literal(Infinity)], "expected a number");

const OPTIONS = {
  loadIsa: {
    specs: texts,
    bundled: flag,
    profile: z.string(),
    board: z.string(),
    revision: z.union([z.string(), z.int()]),
  },
  run: { initial: checkedLater, maxSteps: limit, maxElements: limit },
  evaluate: { initial: checkedLater, inputs: checkedLater, as: z.string() },
  show: {},
  check: {},
  assemble: { address: checkedLater, bigEndian: flag, onWarning },
  disassemble: { bigEndian: flag },
  verify: {
    results: z.custom((value) => Symbol.iterator in Object(value), "expected a list"),
    excludeRuling: texts,
    onWarning,
    engine: z.enum(["reference", "compiled"]),
  },
  vectors: {
    seed: z.int().min(0),
    count: z.int().min(1),
    shard: z
      .strictObject({ index: z.int().min(1), parts: z.int() })
      .refine(({ index, parts }) => index <= parts, "index must be from 1 to parts"),
    set: texts,
    ignore: texts,
    excludeRuling: texts,
    coverage: flag,
    mutate: flag,
    minimise: flag,
    onWarning,
  },
} satisfies Record<string, Record<string, z.ZodType>>;

/** Refuses an option that a function does not have, or a value of the wrong kind. */
export function requireOptions(name: keyof typeof OPTIONS, given: unknown = {}): void {
  const known: Record<string, z.ZodType> = OPTIONS[name];
  if (typeof given !== "object" || given === null || Array.isArray(given))
    fail("usage", `the options of ${name} are an object`);
  for (const [key, value] of Object.entries(given)) {
    const [keys, shape] = [Object.keys(known), Object.hasOwn(known, key) && known[key]];
    const listed = keys.length > 0 ? `its options are ${keys.join(", ")}` : "it takes none";
    if (!shape)
      fail("usage", `${name} has no option ${key}`, undefined, suggest(key, keys) ?? listed);
    const [issue] = (value !== undefined && shape.safeParse(value).error?.issues) || [];
    if (issue) fail("usage", `the option ${key} of ${name} is wrong: ${issue.message}`);
  }
}
