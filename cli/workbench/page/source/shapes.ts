// Checks on JSON that comes from outside: saved work, a link, a project.

export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function isText(value: unknown): value is string {
  return typeof value === "string";
}

export function hasTexts(value: unknown, ...keys: string[]): value is Record<string, unknown> {
  return isRecord(value) && keys.every((key) => isText(value[key]));
}

export function hasOnlyTexts(value: unknown): boolean {
  return isRecord(value) && Object.values(value).every(isText);
}

export function isListOf<Each>(value: unknown, test: (each: unknown) => each is Each): value is Each[] {
  return Array.isArray(value) && value.every(test);
}
