import type { Declare } from "./declare.js";

export function declareDiff(_command: Declare): void {}
