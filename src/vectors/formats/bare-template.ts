// Reads the template of a program for a bare machine, which says how the program reaches each register.
import * as z from "zod";
import type { Spec } from "../../spec/model.js";
import { YamlDocument } from "../../spec/yaml/document.js";
import { fail } from "../../text/diagnostic.js";
import type { Source } from "../../text/source.js";
import { conditionsSchema, readConditions, type Conditions } from "./conditions.js";

const [number, code] = [z.coerce.number(), z.string().optional()];
const flag = z.boolean().default(false);
const stretch = z.strictObject({ first: number, end: number });
const snippets = z.strictObject({
  /** `load` takes the value from the record itself, and `set` from the scratch register. */
  load: code,
  set: code,
  /** Runs straight after the instruction. */
  save: code,
  /** Without it a cell is not checked, unless `differ` and `mask` work on it where it is. */
  get: code,
  differ: code,
  mask: code,
  /** It is zero between vectors. */
  rests: flag,
});
const schema = z.strictObject({
  slots: stretch,
  window: stretch,
  last_start: number,
  header: number,
  begin: z.string(),
  vector: z.string(),
  end: z.string(),
  key: z.string(),
  traps: z.record(z.string(), z.strictObject({ cause: number, past: number.default(0) })),
  code: z.record(
    z.enum([
      "load",
      "differ",
      "mask",
      "keep",
      "store",
      "fetch",
      "publish",
      "short_addresses",
      "usual_addresses",
      "prepare_return",
      "return",
      "jump",
      "resume",
      "ending",
    ]),
    z.string(),
  ),
  refused: z.record(z.string(), z.string()),
  boards: z.record(
    z.string(),
    z.strictObject({
      setup: code,
      console: z.coerce.bigint().optional(),
      ready: code,
      halt: code,
      exit: code,
    }),
  ),
  state: z.record(
    z.string(),
    conditionsSchema.extend({
      always: flag,
      whole: flag,
      spot: number.default(0),
      setup: z.string().default(""),
      registers: z.array(
        snippets.extend({
          register: z.string(),
          from: number.default(0),
          to: number.default(0),
          pack: number.default(1),
        }),
      ),
    }),
  ),
});

/** Registers that the program moves as one doubleword. */
export interface Cell extends z.infer<typeof snippets> {
  /** The first one's, in its file. */
  readonly number: number;
  readonly parts: readonly {
    readonly slot: number;
    readonly shift: number;
    readonly width: number;
  }[];
  /** Where the program keeps how it differed. */
  readonly address: number;
}

export interface CellGroup extends Conditions {
  readonly name: string;
  readonly cells: readonly Cell[];
  /** Every vector has all its cells. */
  readonly always: boolean;
  /** A vector that has one of its cells has all. */
  readonly whole: boolean;
  /** How many more of them a vector watches. */
  readonly spot: number;
  readonly setup: string;
}

export interface BareTemplate extends Omit<z.infer<typeof schema>, "state"> {
  readonly groups: readonly CellGroup[];
  /** Where the differences of memory follow those of the cells. */
  readonly rows: number;
}

export function readBareTemplate(spec: Spec, source: Source): BareTemplate {
  const document = new YamlDocument(source);
  const { state, ...template } = schema.parse(document.data);
  let address = template.slots.first;
  const groups = Object.entries(state).map(([name, { registers, ...group }]): CellGroup => {
    const cells = registers.flatMap(({ register: registerName, from, to, pack, ...moves }) => {
      const register = spec.registers.get(registerName);
      if (!register || to >= (register.count ?? 1)) {
        if (!group.always && !moves.rests) return [];
        fail("usage", `the asm format is for the Power ISA, and these specs lack ${registerName}`);
      }
      const { slot, width } = register;
      return Array.from({ length: (to - from + 1) / pack }, (_, at): Cell => {
        const first = from + at * pack;
        const parts = Array.from({ length: pack }, (__, part) => ({
          slot: slot + first + part,
          shift: (pack - 1 - part) * width,
          width,
        }));
        return { ...moves, number: first, parts, address: (address += 8) - 8 };
      });
    });
    return { ...group, ...readConditions(document, name, group), name, cells };
  });
  return { ...template, groups, rows: address };
}
