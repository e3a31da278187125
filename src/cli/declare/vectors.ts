import type { Declare } from "./declare.js";

export function declareVectors(_command: Declare): void {}
