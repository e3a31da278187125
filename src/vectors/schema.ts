// The vector format as a JSON Schema, for other people's tools. msb0's own reader is vector.ts.
import * as z from "zod";

/** The version of the vector format. */
const FORMAT = 1;

const number = z
  .union([z.string().regex(/^[+-]?(0[xX][0-9a-fA-F_]+|0[bB][01_]+|[0-9][0-9_]*)$/), z.int()])
  .meta({ id: "number", description: "Written as a lower-case 0x string" });
const memory = z.record(z.string(), z.string().regex(/^[\s_]*([0-9a-fA-F]{2}[\s_]*)*$/)).meta({
  id: "memory",
  description: "From a start address to the bytes there, in rising order of address",
});
const state = z
  .object({ mem: memory.optional() })
  .catchall(number)
  .meta({ id: "state", description: "Its keys are those that the loaded specs declare" });
const amount = z.int().min(0);

const masks = z
  .object({ mem: z.union([memory, z.literal("all")]).optional() })
  .catchall(number)
  .optional()
  .describe("Masks of the bits that are not compared");

const vectorSchema = z.looseObject({
  name: z.string().describe("Unique in its file"),
  asm: z.array(z.string()).optional().describe("The program, a line an entry"),
  code: z
    .array(z.string().regex(/^(0[xX])?([0-9a-fA-F]{2}|[0-9a-fA-F]{4}|[0-9a-fA-F]{8})$/))
    .optional()
    .describe("The program as words of the spec's width, placed at the initial pc"),
  steps: amount.optional().describe("Stop after this many instructions"),
  elements: amount.optional().describe("Stop after this many element operations"),
  initial: state.optional(),
  final: state
    .optional()
    .describe("What changed. Needed unless there is a trap, an error or steps of 0"),
  ignore: masks,
  alternatives: z
    .array(z.object({ final: state, ignore: masks, trap: z.string().optional() }))
    .optional()
    .describe("Other endings that are just as right"),
  choices: z
    .record(z.string(), number)
    .optional()
    .describe("What the result takes a core to have chosen. A profile can choose otherwise"),
  trap: z.string().optional().describe("The run must end in this trap"),
  error: z
    .string()
    .optional()
    .describe("The pseudocode itself must fail, with this diagnostic code"),
  rulings: z
    .array(z.string())
    .optional()
    .describe("Departures from the published text that the result rests on"),
  faults: z
    .array(z.array(number).length(2))
    .optional()
    .describe("First and last addresses where an access raises storage"),
  note: z.string().optional(),
  origin: z
    .looseObject({
      version: z.string(),
      seed: amount,
      spec: z.string(),
      revision: z.string().optional(),
    })
    .optional()
    .describe(
      "The version of msb0, the seed, and a hash and the revision of the specs that made it",
    ),
});

export function vectorJsonSchema(): object {
  const anyOf = [{ required: ["asm"] }, { required: ["code"] }];
  const expectations = [
    ...["final", "trap", "error"].map((key) => ({ required: [key] })),
    { required: ["steps"], properties: { steps: { const: 0 } } },
  ];
  const title = `msb0 vector, format ${FORMAT}`;
  return z.toJSONSchema(vectorSchema.meta({ title, anyOf, allOf: [{ anyOf: expectations }] }));
}
