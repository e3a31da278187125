// The arguments of the library's functions. A script may pass anything, so they are checked as they arrive.
import * as z from "zod";
import { fail } from "../text/diagnostic.js";
import { suggest } from "../text/suggest.js";

const texts = z.array(z.string()).readonly();
const flag = z.boolean();
const onWarning = z.function();
/** What it holds is checked where it is used. */
const checkedLater = z.unknown();
const limit = z.union([z.number(), z.literal(Infinity)], "expected a number");

const objects = z.custom(
  (value) => typeof value === "object" && Symbol.iterator in Object(value),
  "expected a list",
);

const OPTIONS = {
  loadIsa: {
    specs: texts,
    bundled: flag,
    profile: z.string(),
    board: z.string(),
    revision: z.union([z.string(), z.int()]),
  },
  run: { initial: checkedLater, maxSteps: limit, maxElements: limit },
  evaluate: { initial: checkedLater, inputs: z.record(z.string(), checkedLater), as: z.string() },
  machine: {
    program: z.union([z.string(), z.instanceof(Uint8Array)], "expected a path or a Uint8Array"),
    asm: z.string(),
    initial: checkedLater,
    externalTime: flag,
    ignore: texts,
    onWarning,
  },
  step: { elements: checkedLater, loads: checkedLater },
  set: {},
  get: {},
  adopt: {},
  interrupt: {},
  "a machine's check": {},
  show: {},
  check: {},
  diff: {
    only: texts,
    assume: z.string(),
    thorough: flag,
    seed: z.int().min(0),
    timeout: z.number().min(0),
  },
  assemble: { address: checkedLater, bigEndian: flag, onWarning },
  disassemble: { bigEndian: flag },
  verify: {
    results: objects,
    excludeRuling: texts,
    onWarning,
    engine: z.enum(["reference", "compiled"]),
  },
  vectors: {
    seed: z.int().min(0),
    count: z.int().min(1),
    length: z.int().min(1),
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

const text = z.string();
const file = z.union([text, z.object({ name: text, text })]);

/** What each function takes before its options, and the words for that. */
const ARGUMENTS: Partial<Record<keyof typeof OPTIONS, readonly [z.ZodType, string]>> = {
  run: [text, "assembly as text"],
  evaluate: [text, "pseudocode as text"],
  show: [text, "a mnemonic"],
  diff: [text, "a side, such as a path, and so is the second"],
  check: [z.union([file, z.array(file)]).optional(), "paths, or objects with a name and a text"],
  assemble: [text, "assembly as text"],
  disassemble: [
    z.union([text, z.array(checkedLater), z.instanceof(Uint8Array)]),
    "hexadecimal text, a list of words or a Uint8Array",
  ],
  verify: [objects.nullish(), "a list of vectors, each an object"],
  vectors: [z.union([text, texts]).optional(), "a mnemonic or a list of them"],
};

/** Refuses a first argument of the wrong kind, such as options given in its place. */
export function requireArgument(name: keyof typeof OPTIONS, given: unknown): void {
  const [shape, words] = ARGUMENTS[name] ?? [];
  if (shape && !shape.safeParse(given).success)
    fail("usage", `the first argument of ${name} is ${words}`);
}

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
