import type { Declare } from "./declare.js";

export function declarePages(_command: Declare): void {}
