// What the page knows of a language: enough to colour and complete it. Whether a text is right is for the
// server's parsers to say.
import { StreamLanguage, type StringStream } from "@codemirror/language";

/** A heading, and lines of real text with what each means. Put together, the lines load without a problem. */
export type CardSection = [title: string, rows: [text: string, meaning: string][]];

export interface Language {
  name: string;
  tokens: StreamLanguage<unknown>;
  keywords: string[];
  /** Built-in names, each with how it is called. */
  builtIns: Record<string, string>;
  /** By their first word. Tab goes from one `${field}` to the next. */
  templates: Record<string, string>;
  card: CardSection[];
}

export type Rule = [pattern: RegExp, style: string | null];

export const stringRule: Rule = [/^"(?:[^"\\]|\\.)*"?/, "string"];
export const numberRule: Rule = [/^\d+/, "number"];

export function words(text: string): string[] {
  return text.trim().split(/\s+/);
}

/** From calls such as `take(n, s)`, with `;` between them. */
export function calls(text: string): Record<string, string> {
  const each = text.split(";").map((call) => call.trim());
  return Object.fromEntries(each.map((call) => [call.replace(/[( ].*/, ""), call]));
}

export function wordRule(all: string[], style: string, flags = ""): Rule {
  return [new RegExp(`^(?:${all.join("|")})(?![\\p{L}\\w'])`, `u${flags}`), style];
}

export function tokenBy(rules: Rule[], stream: StringStream): string | null {
  const rule = rules.find(([pattern]) => stream.match(pattern));
  if (!rule) stream.next();
  return rule?.[1] ?? null;
}

export function tokensOf(rules: Rule[], comment?: string): StreamLanguage<unknown> {
  return StreamLanguage.define({
    languageData: comment ? { commentTokens: { line: comment } } : {},
    token: (stream) => tokenBy(rules, stream),
  });
}
