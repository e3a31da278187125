// Reads the template of a self-checking program, which says how the program reaches each register.
import * as z from "zod";
import type { Spec } from "../../spec/model.js";
import { stateKeys } from "../../spec/registers.js";
import { YamlDocument } from "../../spec/yaml/document.js";
import { fail } from "../../text/diagnostic.js";
import type { Source } from "../../text/source.js";
import { conditionsSchema, readConditions, type Conditions } from "./conditions.js";
import { filled } from "./program-text.js";

const range = {
  register: z.string(),
  from: z.coerce.number().default(0),
  to: z.coerce.number().default(0),
};
const templateSchema = z.strictObject({
  begin: z.string(),
  vector: z.string(),
  end: z.string(),
  jump: z.string(),
  stray: z.string(),
  slide: z.string(),
  refused: z.record(z.string(), z.string()),
  spare: z.strictObject(range),
  state: z.record(
    z.string(),
    conditionsSchema.extend({
      needs: z.array(z.string()).default([]),
      setup: z.string().default(""),
      routines: z.string().default(""),
      registers: z.array(
        z.strictObject({
          ...range,
          step: z.coerce.number().default(1),
          load: z.string(),
          save: z.string().optional(),
        }),
      ),
    }),
  ),
});

export type Template = z.infer<typeof templateSchema>;

/** Some registers that a program either has the code for, or has not. */
export interface Group extends Conditions {
  readonly name: string;
  readonly needs: readonly string[];
  readonly loads: readonly string[];
  readonly saves: readonly string[];
  readonly routines: string;
  /** The bytes of the image up to its last register. */
  readonly end: number;
}

/** A register's doubleword in the image. */
export interface Home {
  readonly group: string;
  readonly offset: number;
  /** If present, the register is moved only for a vector that sets the doubleword here. */
  readonly flag: number | undefined;
  readonly isSaved: boolean;
}

export interface Harness {
  readonly template: Template;
  /** The first is in every program. */
  readonly groups: readonly Group[];
  /** By slot. */
  readonly homes: ReadonlyMap<number, Home>;
  /** Each key's place in the image. */
  readonly offsets: Readonly<Record<string, number>>;
}

export function readHarness(spec: Spec, source: Source): Harness {
  const document = new YamlDocument(source);
  const template = templateSchema.parse(document.data);
  const groups: Group[] = [];
  const homes = new Map<number, Home>();
  const keyed = new Set([...stateKeys(spec).values()].map(({ register }) => register));
  let size = 0;
  for (const [name, data] of Object.entries(template.state)) {
    const loads: string[] = [];
    const saves: string[] = [];
    for (const { register: registerName, from, to, step, load, save } of data.registers) {
      const register = spec.registers.get(registerName);
      if (!register || !keyed.has(register) || to >= (register.count ?? 1)) {
        if (groups.length > 0) continue;
        fail("usage", `the asm format is for the Power ISA, and these specs lack ${registerName}`);
      }
      for (let n = from; n <= to; n += step) {
        const [at, flag] = [size, load.includes("{flag}") ? size + 8 * step : undefined];
        size += 8 * step + (flag === undefined ? 0 : 8);
        loads.unshift(filled(load, { n, at, flag: flag ?? 0 }));
        saves.push(filled(save ?? "", { n, at, flag: flag ?? 0 }));
        for (let each = 0; each < step; each++) {
          const home = { group: name, offset: at + 8 * each, flag, isSaved: save !== undefined };
          homes.set(register.slot + n + each, home);
        }
      }
    }
    groups.push({
      name,
      ...readConditions(document, name, data),
      needs: data.needs,
      loads: [data.setup, ...loads],
      saves: [data.setup, ...saves],
      routines: data.routines,
      end: size,
    });
  }
  const offsets = [...stateKeys(spec).values()].flatMap(({ key, slot }) => {
    const home = homes.get(slot);
    return home ? [[key, home.offset] as const] : [];
  });
  return { template, groups, homes, offsets: Object.fromEntries(offsets) };
}
