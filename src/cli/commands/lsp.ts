export function lspCommand(): number {
  return 0;
}
