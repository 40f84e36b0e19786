// Arguments on their way into the module.

import { wrongType } from "./error.ts";
import type { Fields } from "./options.ts";
import type { Bytes } from "./results.ts";

/** The options as JSON, with the names that the module knows: `ecLevel` is `ec_level`. */
export function optionsJson(options: object = {}): string {
  if (typeof options !== "object" || options === null) throw wrongType("an object of options", options);
  const snakeCase = (name: string): string => name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
  const entries = Object.entries(options).map(([name, value]): [string, unknown] => [snakeCase(name), value]);
  // JSON would turn NaN into null, which means the default.
  const keepNaN = (_: string, value: unknown): unknown =>
    typeof value === "number" && !Number.isFinite(value) ? String(value) : value;
  return JSON.stringify(Object.fromEntries(entries), keepNaN);
}

export function pairsOf(fields: Fields): [string, string][] {
  if (!(fields instanceof Object)) throw wrongType("an object of fields", fields);
  return Object.entries(fields).flatMap(([name, values]) =>
    [values ?? []].flat().map((value): [string, string] => [name, String(value)]),
  );
}

/** A view of the same memory, or `undefined` if `value` is no buffer. */
export function bytesOf(value: unknown): Bytes | undefined {
  if (value instanceof ArrayBuffer) return new Uint8Array(value);
  if (!ArrayBuffer.isView(value)) return undefined;
  return new Uint8Array(value.buffer as ArrayBuffer, value.byteOffset, value.byteLength);
}

export function checkText(value: unknown): string {
  if (typeof value !== "string") throw wrongType("a string", value);
  return value;
}
