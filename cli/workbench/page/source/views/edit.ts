import { closeBrackets, closeBracketsKeymap } from "@codemirror/autocomplete";
import { history, historyKeymap } from "@codemirror/commands";
import { lintKeymap, setDiagnostics, type Diagnostic } from "@codemirror/lint";
import { EditorState } from "@codemirror/state";
import { EditorView, highlightActiveLine, keymap } from "@codemirror/view";
import { box, button, download, element, fill, prose } from "../dom";
import { offsetOf, paneExtensions } from "../editor";
import { isProgram } from "../languages";
import { parseMessages, type Message } from "../messages";
import { post, type Answers, type TextFile } from "../protocol";
import { submitButton, suggestionsFor, TargetInput, toolbar } from "../targets";
import { View, type Workbench } from "../view";
import { FileList } from "./file_list";
import { describeOutcomes } from "./outcomes";

const pauseBeforeChecking = 250;

export class EditView extends View {
  private readonly editor = new EditorView();
  /** Each file keeps its undo history and its cursor. */
  private readonly states = new Map<string, EditorState>();
  private readonly files: FileList;
  private readonly name = element("input", {
    class: "file-name",
    "aria-label": "File name",
    spellcheck: false,
  });
  private readonly target = new TargetInput("Expression to run", () => this.run());
  private readonly runner = box("row", this.target.element, submitButton("Run"));
  private readonly problems = element("div", { class: "problems", role: "status", "aria-label": "Problems" });
  private readonly results = element("div", { class: "results", role: "status", "aria-label": "Results" });
  private shownFile = "";
  private checking = new AbortController();

  constructor(workbench: Workbench, examples: TextFile[]) {
    super(workbench);
    this.files = new FileList(this.store, examples, (report) => this.say(report));
    this.name.addEventListener("change", () => this.store.rename(this.name.value));
    this.name.addEventListener("keydown", (event) => {
      if (event.key !== "Enter") return;
      event.preventDefault();
      this.editor.focus();
    });
    const save = button("Download", () => this.download());
    const bar = toolbar(() => this.run(), this.name, save, box("spacer"), this.runner);
    const text = box("pane", this.editor.dom);
    const column = box("column", bar, this.notices, text, this.results, this.problems);
    fill(this.element, box("split", this.files.element, column));
  }

  moveTo(line: number, column: number): void {
    this.editor.dispatch({
      selection: { anchor: offsetOf(this.editor.state.doc, line, column) },
      scrollIntoView: true,
    });
    this.editor.focus();
  }

  protected refresh(): void {
    const { name, text, target } = this.store.current;
    this.workbench.activity.stop("replaced");
    this.clearNotices();
    fill(this.results);
    this.files.update();
    this.name.value = name;
    this.runner.hidden = !isProgram(name);
    const isOther = name !== this.shownFile;
    if (isOther || this.editor.state.doc.toString() !== text) {
      this.states.set(this.shownFile, this.editor.state);
      const kept = this.states.get(name);
      this.editor.setState(kept?.doc.toString() === text ? kept : this.stateFor(name, text));
      this.shownFile = name;
      this.target.value = target ?? "";
      fill(this.problems);
    }
    this.checking.abort();
    const { signal } = (this.checking = new AbortController());
    // It rejects only when newer text has come.
    setTimeout(() => void this.check(signal).catch(() => undefined), isOther ? 0 : pauseBeforeChecking);
  }

  private stateFor(name: string, text: string): EditorState {
    const command = (action: () => void) => (): boolean => {
      action();
      return true;
    };
    return EditorState.create({
      doc: text,
      extensions: [
        keymap.of([
          { key: "Mod-Enter", run: command(() => this.run()) },
          { key: "Mod-s", run: command(() => this.download()) },
          ...closeBracketsKeymap,
          ...historyKeymap,
          ...lintKeymap,
        ]),
        paneExtensions(name, "Source"),
        history(),
        closeBrackets(),
        // A quote marks an output, so it comes alone.
        EditorState.languageData.of(() => [{ closeBrackets: { brackets: ["(", "[", "{"] } }]),
        highlightActiveLine(),
        EditorView.updateListener.of((update) => {
          if (update.docChanged) this.store.edit(update.state.doc.toString());
        }),
      ],
    });
  }

  private download(): void {
    download(this.store.current.name, this.store.current.text);
  }

  private async check(signal: AbortSignal): Promise<void> {
    const file = this.store.current.name;
    const request = this.store.request("inspect", { target: { file, name: "" } });
    const { answer, messages: report } = await post<Answers["inspect"]>(request, signal);
    const messages = parseMessages(report);
    if (answer) this.target.suggest(file, { names: answer.targets, pair: [] });
    this.editor.dispatch(
      setDiagnostics(
        this.editor.state,
        messages.flatMap((each) => this.diagnosticOf(each)),
      ),
    );
    const rows = messages.map(({ severity, text, place }) =>
      button(
        [
          element("strong", {}, place ? `${place.line}:${place.column}` : severity),
          element("span", {}, ...prose(text)),
        ],
        () => this.moveTo(place?.line ?? 1, place?.column ?? 1),
        { class: `problem ${severity}` },
      ),
    );
    fill(this.problems, ...(rows.length > 0 ? rows : [box("problem sound", "No problems")]));
  }

  private diagnosticOf({ severity, text, place }: Message): Diagnostic[] {
    if (place?.file !== this.shownFile) return [];
    const { doc } = this.editor.state;
    const from = offsetOf(doc, place.line, place.column);
    const token = /^(?:[\w']+|\S)/u.exec(doc.sliceString(from, from + 80))?.[0] ?? "";
    return [{ from, to: from + token.length, severity, message: text }];
  }

  private run(): void {
    const file = this.store.current;
    if (!isProgram(file.name)) return;
    fill(this.results);
    this.attempt("Running", async (work) => {
      this.target.value ||= (await suggestionsFor(file, work)).names[0] ?? "";
      const outcomes = await work.ask("run", { target: { file: file.name, name: this.target.value } });
      this.say(outcomes.errors.map(({ place, message }) => `${place}: error: ${message}`).join("\n"));
      const ending = outcomes.total && element("span", { class: "quiet" }, "every fair run ends in a result");
      fill(this.results, element("strong", {}, "Results"), describeOutcomes(outcomes, 200), ending);
    });
  }
}
