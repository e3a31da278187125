// The page's security policy forbids generated code, and Firefox reports each attempt as an error.
// Zod would make one as the first schema is built, so this must be imported before any of them.
import { config } from "zod";

config({ jitless: true });
