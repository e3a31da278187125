// Fills the cache of general code, so that even the first `verify` has it. Floating point takes
// far longer to compile than all the rest, and is added when a run has met it often enough.
import { stepperFor } from "../dist/compile/stepper.js";
import { bundledSpec } from "../dist/node/bundled.js";

const spec = bundledSpec();
for (const instruction of spec.instructions.values())
  if (!/float/.test(instruction.body.code.span.source.name)) stepperFor(spec).prepare(instruction);
