import {
  acceptCompletion,
  autocompletion,
  moveCompletionSelection,
  snippetCompletion,
  type Completion,
  type CompletionContext,
  type CompletionResult,
} from "@codemirror/autocomplete";
import { syntaxTree } from "@codemirror/language";
import { Prec, type EditorState, type Extension } from "@codemirror/state";
import { keymap } from "@codemirror/view";
import type { Language } from "./language";

const word = /'?[\p{L}_][\p{L}\p{M}\w']*/u;
const mostScanned = 200_000;

function isProse(state: EditorState, offset: number): boolean {
  return ["comment", "string"].includes(syntaxTree(state).resolveInner(offset, -1).name);
}

/** But for the one that is being typed. */
function namesIn(state: EditorState, typed: number): string[] {
  const found = state.doc.sliceString(0, mostScanned).matchAll(new RegExp(word, "gu"));
  return [...found]
    .filter(({ index }) => index !== typed && !isProse(state, index + 1))
    .map(([name]) => name);
}

function optionsOf({ keywords, builtIns, templates }: Language, names: string[]): Completion[] {
  const own = [...new Set(names)].filter(
    (name) => !keywords.includes(name) && !Object.hasOwn(builtIns, name),
  );
  return [
    ...own.map((label) => ({ label, boost: 1 })),
    ...keywords.filter((label) => !Object.hasOwn(templates, label)).map((label) => ({ label })),
    ...Object.entries(builtIns).map(([label, call]) => ({ label, detail: call.slice(label.length) })),
    ...Object.entries(templates).map(([label, template]) =>
      snippetCompletion(template, {
        label,
        detail: template.replace(/\$\{(.*?)\}/g, "$1").replace(label, ""),
      }),
    ),
  ];
}

/** Tab takes a suggestion, and so does Enter once one is picked, so a word that is complete can end its line. */
export function completion(language: Language, actions?: () => string[]): Extension {
  const source = (context: CompletionContext): CompletionResult | null => {
    const from = context.matchBefore(word)?.from ?? context.pos;
    const before = context.state.sliceDoc(Math.max(from - 200, 0), from);
    if (actions && /[<[][^<>[\]]*$/.test(before) && /[<[,.(+-]\s*$/.test(before))
      return { from, options: actions().map((label) => ({ label, detail: " action" })) };
    if ((from === context.pos && !context.explicit) || isProse(context.state, context.pos)) return null;
    return {
      from,
      options: optionsOf(language, namesIn(context.state, from)),
      validFor: /^[\p{L}\p{M}\w']*$/u,
    };
  };
  return [
    autocompletion({
      override: [source],
      icons: false,
      filterStrict: true,
      selectOnOpen: false,
      interactionDelay: 0,
    }),
    Prec.highest(
      keymap.of([
        {
          key: "Tab",
          run: (view) =>
            acceptCompletion(view) || (moveCompletionSelection(true)(view) && acceptCompletion(view)),
        },
      ]),
    ),
  ];
}
