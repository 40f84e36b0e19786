// The module names its fields as the command line's JSON does, and JavaScript has a habit of its own.

export function camelCase(name: string): string {
  return name.replace(/_(.)/g, (_, letter: string) => letter.toUpperCase());
}

/** Parses the module's JSON. A field such as `ec_level` is also there as `ecLevel`. */
export function parseWithBothNames<T>(json: string): T {
  return JSON.parse(json, (_, value: unknown) => {
    if (value instanceof Object && !Array.isArray(value)) {
      const fields = value as Record<string, unknown>;
      for (const name of Object.keys(fields)) fields[camelCase(name)] = fields[name];
    }
    return value;
  }) as T;
}
