import type { Declare } from "./declare.js";

export function declareCheck(_command: Declare): void {}
