/** Control characters in a user's file, other than tabs, must not reach the terminal as commands. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\t]/gu, "\ufffd");
}
