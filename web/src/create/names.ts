// Names for saved symbols that tell what each one holds.

import type { Content } from "../workers/creating.ts";

const MAX_WORDS = 4;
const MAX_LETTERS = 40;

/** A link gives its host. Other texts end at a colon, as a password or a key may follow that. */
function subjectOf(content: Content): string {
  if (content instanceof File) return content.name;
  if (typeof content === "string") return /^\s*(?:https?:\/\/)?([^:/\n]*)/i.exec(content)?.[1] ?? "";
  // The first field of a form is never a secret.
  return `${content.kind} ${Object.values(content.fields)[0] ?? ""}`;
}

/** The name without an extension, as in `wifi-Attic-qr`. */
export function stemOf(content: Content, mode: string): string {
  const words = subjectOf(content).match(/[\p{L}\p{N}]+/gu) ?? [];
  const subject = [...words.slice(0, MAX_WORDS).join("-")].slice(0, MAX_LETTERS).join("");
  return subject ? `${subject}-${mode}` : mode;
}
