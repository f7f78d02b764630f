// A field for a formula. It completes the target's actions, and has the server read each version.
import { history, historyKeymap } from "@codemirror/commands";
import { setDiagnostics } from "@codemirror/lint";
import { EditorState } from "@codemirror/state";
import { EditorView, keymap, placeholder } from "@codemirror/view";
import { box, element, fill, prose } from "../dom";
import { diagnosticOf, fieldExtensions } from "../editor";
import { completion } from "../languages/completion";
import { formula } from "../languages/formula";
import { parseMessages } from "../messages";
import { post, type Answers, type Target } from "../protocol";
import type { Store } from "../store";

const pauseBeforeChecking = 250;

export class FormulaField {
  actions: string[] = [];
  private readonly editor = new EditorView();
  private readonly remark = element("p", { role: "status", "aria-label": "About the formula" });
  readonly element = box("formula-field", this.editor.dom, this.remark);
  private checking = new AbortController();

  constructor(
    private readonly store: Store,
    private readonly target: () => Target,
    private readonly onSubmit: () => void,
  ) {}

  get value(): string {
    return this.editor.state.doc.toString().trim();
  }

  set value(text: string) {
    const submit = (): boolean => {
      this.onSubmit();
      return true;
    };
    const extensions = [
      keymap.of([{ key: "Mod-Enter", run: submit }, ...historyKeymap]),
      fieldExtensions(formula, "Formula"),
      completion(formula, () => this.actions),
      history(),
      placeholder("always <->tt"),
      EditorView.updateListener.of(({ docChanged }) => {
        if (docChanged) this.checkSoon();
      }),
    ];
    this.editor.setState(EditorState.create({ doc: text, extensions }));
    this.checkSoon();
  }

  private checkSoon(): void {
    this.checking.abort();
    const { signal } = (this.checking = new AbortController());
    this.say("hint", "Type < or [ for the actions, and Tab to take one. Ctrl+Enter checks.");
    // It rejects only when newer text has come.
    if (this.value) setTimeout(() => void this.check(signal).catch(() => undefined), pauseBeforeChecking);
  }

  private async check(signal: AbortSignal): Promise<void> {
    const request = this.store.request("formula", {
      target: this.target(),
      formula: this.editor.state.doc.toString(),
    });
    const { answer, messages } = await post<Answers["formula"]>(request, signal);
    const own = parseMessages(messages).filter(({ place }) => place?.file === "formula");
    const { state } = this.editor;
    this.editor.dispatch(
      setDiagnostics(
        state,
        own.map((each) => diagnosticOf(state.doc, each)),
      ),
    );
    const problem = own[0] ?? parseMessages(messages).find(({ severity }) => severity === "error");
    if (problem) this.say(problem.severity, problem.text);
    else if (answer?.weak) this.say("hint", "Well formed. Weakly bisimilar agents agree on it.");
    else this.say("hint", "Well formed. It sees silent steps, which `<<a>>` and `[[a]]` would skip.");
  }

  private say(style: string, text: string): void {
    this.remark.className = style;
    fill(this.remark, ...prose(text));
  }
}
