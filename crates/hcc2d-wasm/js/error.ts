import { camelCase } from "./names.ts";
import type { Decoded } from "./results.ts";

export type ErrorKind =
  "nothing_found" | "unavailable" | "unreadable" | "over_limit" | "invalid" | "internal";

/** Every error of this package. The message names the cause. */
export class Hcc2dError extends Error {
  override readonly name = "Hcc2dError";
  readonly kind: ErrorKind;
  /** What to try. */
  readonly help: string | null;
  /** If `decode` could read only part of its input, the symbols of that part. */
  symbols: Decoded[] = [];

  constructor(kind: ErrorKind, message: string, help: string | null = null, options?: ErrorOptions) {
    super(message, options);
    this.kind = kind;
    this.help = help;
  }
}

/** The error that the module throws as JSON, with its options named as they are here. */
export function fromJson(json: string): Hcc2dError {
  const { kind, message, help } = JSON.parse(json) as Hcc2dError;
  return new Hcc2dError(
    kind,
    message.startsWith("option") ? message.replace(/`\w+`/g, camelCase) : message,
    help,
  );
}

/** For an argument of the wrong type, which TypeScript would have refused. */
export function wrongType(wanted: string, given: unknown): Hcc2dError {
  const type = given instanceof Object ? given.constructor.name : given === null ? "null" : typeof given;
  return new Hcc2dError("invalid", `expected ${wanted}, not ${type}`);
}
