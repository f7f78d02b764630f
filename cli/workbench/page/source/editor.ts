// CodeMirror, as every text pane sets it up.
import { defaultKeymap } from "@codemirror/commands";
import { bracketMatching, syntaxHighlighting } from "@codemirror/language";
import type { Diagnostic } from "@codemirror/lint";
import { searchKeymap } from "@codemirror/search";
import type { Extension, Text } from "@codemirror/state";
import { EditorView, keymap, lineNumbers } from "@codemirror/view";
import { highlightCode, tagHighlighter, tags } from "@lezer/highlight";
import { element } from "./dom";
import { languageOf } from "./languages";
import type { Language } from "./languages/language";
import type { Message } from "./messages";

const highlighting = tagHighlighter([
  { tag: tags.comment, class: "code-comment" },
  { tag: tags.keyword, class: "code-keyword" },
  { tag: tags.number, class: "code-number" },
  { tag: tags.string, class: "code-string" },
  { tag: tags.typeName, class: "code-name" },
  { tag: tags.labelName, class: "code-output" },
]);

const theme = EditorView.theme({
  "&": { height: "100%", backgroundColor: "var(--paper)", color: "var(--ink)" },
  "&.cm-focused": { outline: "none" },
  ".cm-scroller": { font: "13px/1.65 var(--mono)" },
  ".cm-content": { padding: "12px 0", caretColor: "var(--ink)" },
  ".cm-line": { padding: "0 16px 0 30px", textIndent: "-24px" },
  ".cm-gutters": { backgroundColor: "var(--paper)", color: "var(--faint)", border: "none" },
  ".cm-lineNumbers .cm-gutterElement": { minWidth: "42px", padding: "0 8px" },
  ".cm-activeLine": { backgroundColor: "transparent" },
  "&.cm-focused .cm-activeLine": { backgroundColor: "var(--hover)" },
  "&.cm-focused .cm-matchingBracket": { backgroundColor: "var(--accent-soft)" },
  ".cm-panels, .cm-tooltip": {
    backgroundColor: "var(--panel)",
    color: "var(--ink)",
    borderColor: "var(--line)",
  },
  ".cm-button, .cm-textfield": {
    background: "var(--paper)",
    border: "1px solid var(--edge)",
    fontSize: "100%",
  },
  ".cm-tooltip.cm-tooltip-autocomplete > ul": { font: "12.5px/1.6 var(--mono)" },
  ".cm-tooltip-autocomplete ul li[aria-selected]": { background: "var(--accent-soft)", color: "var(--ink)" },
  ".cm-completionDetail": { color: "var(--muted)", fontStyle: "normal", margin: "0", whiteSpace: "pre" },
  ".cm-searchMatch": { backgroundColor: "var(--mark-soft)" },
  ".cm-lintRange-error": { backgroundColor: "var(--no-soft)" },
});

export function fieldExtensions(language: Language, label: string): Extension {
  return [
    bracketMatching(),
    language.tokens,
    syntaxHighlighting(highlighting),
    theme,
    EditorView.lineWrapping,
    EditorView.contentAttributes.of({ "aria-label": label }),
    keymap.of(defaultKeymap),
  ];
}

export function paneExtensions(fileName: string, label: string): Extension {
  return [lineNumbers(), fieldExtensions(languageOf(fileName), label), keymap.of(searchKeymap)];
}

/** The text in its language's colours, outside any editor. */
export function highlighted(text: string, { tokens }: Language): HTMLElement {
  const made = element("pre");
  const add = (piece: string, style = ""): void => made.append(element("span", { class: style }, piece));
  highlightCode(text, tokens.parser.parse(text), highlighting, add, () => add("\n"));
  return made;
}

/** A column counts characters, and some of those take two of JavaScript's units. */
export function offsetOf(text: Text, line: number, column: number): number {
  if (line > text.lines) return text.length;
  const found = text.line(Math.max(line, 1));
  return (
    found.from +
    Array.from(found.text)
      .slice(0, column - 1)
      .join("").length
  );
}

/** Marks the token at the message's place. */
export function diagnosticOf(doc: Text, { severity, text, place }: Message): Diagnostic {
  const from = offsetOf(doc, place?.line ?? 1, place?.column ?? 1);
  const token = /^(?:[\w']+|\S)/u.exec(doc.sliceString(from, from + 80))?.[0] ?? "";
  return { from, to: from + token.length, severity, message: text };
}
