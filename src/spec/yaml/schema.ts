import * as z from "zod";
import { parseNumber } from "../../text/numbers.js";

/** The version of the spec format that this code reads and writes. */
export const FORMAT = 1;

// The reader hands numbers over as the text that was written. An editor sees them as numbers.
const scalar = z.string().meta({ type: ["string", "integer"] });
const number = scalar.refine((text) => parseNumber(text), "expected a whole number");
const upTo = (most: number): z.ZodString =>
  scalar.refine((text) => {
    const value = parseNumber(text)?.value ?? -1n;
    return value >= 0n && value <= most;
  }, `expected a whole number from 0 to ${most}`);
const size = upTo(4096);
const name = z.string().regex(/^[A-Za-z_]\w*$/, "expected a name");
const code = scalar.describe("Pseudocode");
const expression = scalar.describe("One pseudocode expression");
const bits = scalar.describe("MSB0 bits, such as 6:10");
const table = <Value extends z.ZodType>(
  value: Value,
): z.ZodOptional<z.ZodRecord<z.ZodString, Value>> => z.record(z.string(), value).optional();

const register = z.strictObject({
  width: size,
  count: size.optional().describe("Makes it a file of registers"),
  key: name.optional().describe("Its name in a state"),
  keys: table(bits).describe("State keys for parts of it"),
  fields: table(bits).describe("Named bits"),
  numbers: z.boolean().optional().describe("Its named bits read as plain numbers"),
  compared: z.enum(["always", "when-named", "never"]).optional(),
  lanes: table(size).describe("Little-endian lanes across the file, by width"),
  parts: z.strictObject({ names: z.array(name), stride: expression }).optional(),
});

const staleable = z.union([expression, z.strictObject({ stale: expression })]);

const operand = z.strictObject({
  width: size.optional(),
  file: name.optional(),
  means: z.enum(["contents", "pair", "number", "bit"]).optional(),
  sign: z.enum(["unsigned", "signed", "either"]).optional(),
  scale: size.optional(),
  offset: scalar
    .regex(/^-\d{1,4}$/)
    .or(size)
    .optional(),
  prefixed_offset: size.optional().describe("Stands for offset under a prefix"),
  relative_unless: name.optional(),
  implicit: expression.optional(),
  implicit_in: name
    .optional()
    .describe("The operand that takes an implicit result, where there is one"),
});

const link = z.strictObject({
  page: z.string().describe("The end of the page's path"),
  after: z.string().min(1).describe("The block is the first after this text"),
  row: z.string().optional().describe("Its name in the page's encoding table"),
  when: expression.optional().describe("The cases that the block takes over"),
  covers: z.string().optional().describe("The same in words, for a note when ours runs instead"),
  about: expression.optional().describe("The cases in which that note is given"),
  restates: z
    .boolean()
    .optional()
    .describe("The block is compared with ours, and does not take over"),
  bind: table(staleable).describe("What the block's free names mean"),
  finish: code.optional().describe("Runs after the block, with its locals"),
});
const source = z.union([link, z.array(link)]).optional();

const instruction = z.strictObject({
  title: z.string().optional(),
  syntax: z.string().optional(),
  encoding: table(scalar).describe("The form, and the value of each fixed field or range of bits"),
  operands: table(operand).describe("What differs from the spec's table of operands"),
  reads: z.array(name).optional().describe("Further fields of the form that the code reads"),
  constants: table(number).describe("Fields that no bits of the word hold"),
  results: z.array(name).optional().describe("The operands written, if the code does not show it"),
  effects: z.array(z.string()).optional(),
  only_under: z.string().optional().describe("The prefix without which it does not exist"),
  source,
  pseudocode: code.optional(),
  examples: z.array(z.record(z.string(), z.unknown())).optional().describe("Vectors"),
});

const settings = table(scalar);
const row = z.strictObject({
  when: expression.optional().describe("The instructions that the row applies to"),
  bits: table(z.union([scalar, z.array(name)])).describe(
    "A value or a name for each range of bits",
  ),
  sets: settings.describe("What the row says by being chosen"),
  run: code.optional().describe("Runs in place of the prefix's own code"),
});

const tableLink = z.strictObject({
  page: link.shape.page,
  after: z.string().min(1).describe("The page's table is the first after this text"),
  title: z.string().describe("What messages call the rows"),
  table: z.string().describe("The table of ours that the page's rows go into"),
  first: size.optional().describe("The prefix's bit that the page numbers 0"),
  when: expression.optional().describe("The instructions that the page's rows apply to"),
  run: row.shape.run,
  replaces: table(z.array(z.string())).describe("By table: our rows whose bits the page gives"),
  phrases: table(row.omit({ bits: true })).describe("What words in a row's description mean"),
});

const qualifier = z.strictObject({
  when: expression.optional(),
  sets: settings,
  defaults: settings.describe("Holds unless another qualifier says otherwise"),
  values: table(z.record(name, number)).describe("What may follow an equals sign"),
  also: z.array(z.string()).optional().describe("Other spellings"),
  hint: z.string().optional().describe("Shown when it cannot be encoded"),
});

const prefix = z.strictObject({
  title: name.optional(),
  encoding: table(scalar).describe(
    "The value of each fixed range of bits. The rest form one field",
  ),
  field: name.optional(),
  record: name.optional().describe("The record that holds what the tables give"),
  length: name.optional().describe("A page's loop over this is a vector form"),
  vector_suffix: z.boolean().optional().describe("Whether r8.v may be written for *r8"),
  profile: expression.optional(),
  extend: expression.optional(),
  attributes: table(expression),
  tables: table(z.record(z.string(), row)),
  source: z.array(tableLink).optional().describe("The pages' tables that take over"),
  qualifiers: table(qualifier),
  run: code.optional(),
});

const names = z.array(z.string());
const removals = z.strictObject({
  instructions: names.optional(),
  aliases: names.optional().describe("Each by its mnemonic"),
  functions: names.optional(),
  links: names.optional().describe("Pages whose blocks and tables no longer take over"),
  traits: table(names).describe("The instructions that lose each trait"),
  prefixes: table(
    z.strictObject({
      rows: table(names).describe("By table"),
      qualifiers: names.optional().describe("Every value of one, or a single value"),
      hints: table(z.string()).describe("What to tell whoever writes one of those qualifiers"),
    }),
  ),
});

const region = z.strictObject({ at: number, size: number });
const board = z.strictObject({
  extends: z.string().optional().describe("A bundled board or a file, for all that is left out"),
  memory: z.array(region).min(1).optional(),
  load: number.optional().describe("Where an image is placed"),
  start: number.optional().describe("Where it starts, if not there"),
  state: table(number).describe("What is not 0 after reset"),
  console: z
    .strictObject({ at: number, when: expression.optional() })
    .optional()
    .describe("The low byte of a store here is printed"),
  exit: z
    .strictObject({ at: number })
    .optional()
    .describe("A store here ends the program, with its low byte as the status"),
  devices: table(
    region.extend({
      load: name.optional().describe("A function of the offset and the size"),
      store: name.optional().describe("A function of the offset and the value"),
    }),
  ),
});

export const specSchema = z.strictObject({
  format: scalar.describe("The version of this format"),
  revision: scalar.optional().describe("The revision of the instruction set that these files make"),
  removes: removals.optional().describe("What is taken out of the layers beneath"),
  widths: z
    .strictObject({
      xlen: upTo(64).optional().describe("Of an address, and of XLEN outside an element"),
      word: upTo(32).optional().describe("Of an instruction word"),
      block: size.optional().describe("Of the aligned block that a long instruction must lie in"),
    })
    .optional(),
  modes: z
    .strictObject({ short_addresses: name.optional(), big_endian: name.optional() })
    .optional(),
  board: board.optional().describe("The bare machine that --board selects"),
  registers: table(register),
  views: table(
    z.union([...staleable.options, z.strictObject({ packs: name, count: size, first: size })]),
  ),
  inputs: table(
    z.strictObject({
      width: size.optional(),
      mask: z.boolean().optional(),
      supplied: expression.optional(),
    }),
  ),
  forms: table(z.record(z.string(), z.union([bits, z.array(bits)]))),
  operands: table(operand),
  suffixes: table(name),
  effects: table(
    z.strictObject({
      field: name.optional(),
      result: name.optional(),
      listed: name.optional(),
      pseudocode: code,
    }),
  ),
  functions: table(z.union([code, z.strictObject({ pseudocode: code.optional(), source })])),
  hooks: z
    .strictObject({
      bystanders: name.optional().describe("Reads the state that is always worth setting"),
      sample: table(name).describe("By register: gives a value worth trying, from 256 random bits"),
      legal: table(name).describe("By register: gives the nearest value that it may start with"),
      testable: table(name).describe("By field, trait or prefix: whether all cores must agree"),
      reachable: table(name).describe("By prefix: whether a program can come to this state"),
      alternative: table(name).describe("By field, trait or prefix: another start to act on"),
      choices: table(z.array(number).min(1)).describe(
        "By function: what a profile may have it give",
      ),
      aims: table(
        z.strictObject({
          run: name,
          vary: table(z.array(name).min(1)),
          settings: table(z.record(name, scalar)),
        }),
      ).describe("By field, trait or prefix: sets up a hard case of each kind"),
      before: table(name).describe("By register: runs before each instruction that uses it"),
      undecoded: name.optional().describe("Given words that are no instruction, traps to say why"),
      interrupt: name.optional().describe("On a board: takes a trap, by assigning NIA"),
      pending: name.optional().describe("Names the interrupt that comes before an instruction"),
      elapse: name.optional().describe("Lets some ticks pass"),
      quiet: name.optional().describe("The ticks until an interrupt is due, or 0 for never"),
      watchful: name.optional().describe("Whether pending must be asked after every instruction"),
      access: name.optional().describe("While watchful, sees each access before it is made"),
      settle: name.optional().describe("Makes registers agree, after a state has been set"),
    })
    .optional(),
  instructions: table(instruction),
  prefixes: table(prefix),
  traits: table(z.array(z.string())).describe("The instructions that have each trait"),
  aliases: table(
    z.union([
      z.string(),
      z.strictObject({
        is: z.string(),
        when: expression.optional().describe("It then applies even to an instruction's mnemonic"),
        for: z.record(name, z.record(z.string(), z.record(name, number))).optional(),
      }),
    ]),
  ),
});

export type SpecData = z.infer<typeof specSchema>;
export type Entry<Section extends keyof SpecData> =
  NonNullable<SpecData[Section]> extends Record<string, infer Value> ? Value : never;
export type LinkData = z.infer<typeof link>;

export function specJsonSchema(): object {
  return z.toJSONSchema(specSchema.meta({ title: `msb0 spec, format ${FORMAT}` }));
}
