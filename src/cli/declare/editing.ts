import type { Declare } from "./declare.js";

export function declareEditing(_command: Declare): void {}
