import { closeBrackets, closeBracketsKeymap } from "@codemirror/autocomplete";
import { history, historyKeymap } from "@codemirror/commands";
import { lintKeymap, setDiagnostics } from "@codemirror/lint";
import { EditorState } from "@codemirror/state";
import { EditorView, highlightActiveLine, keymap } from "@codemirror/view";
import { pack } from "../caal";
import { box, button, download, element, fill, prose, type Child } from "../dom";
import { diagnosticOf, offsetOf, paneExtensions } from "../editor";
import { isModule, isProgram, languageOf } from "../languages";
import { completion } from "../languages/completion";
import { parseMessages } from "../messages";
import { post, type Answers, type TextFile } from "../protocol";
import { submitButton, suggestionsFor, suggestionsIn, TargetInput, toolbar } from "../targets";
import { View, type Workbench } from "../view";
import { FileList } from "./file_list";
import { describeOutcomes } from "./outcomes";
import { syntaxCard } from "./syntax_card";

const pauseBeforeChecking = 250;
const mostResults = 200;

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
  private readonly card = element("aside", {
    class: "syntax",
    "aria-label": "Syntax card",
    tabindex: 0,
    hidden: true,
  });
  private readonly cardToggle = button("Syntax", () => this.toggleCard(), {
    "aria-pressed": false,
    title: "F1",
  });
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
    const bar = toolbar(() => this.run(), this.name, save, this.cardToggle, box("spacer"), this.runner);
    const text = box("split", box("pane", this.editor.dom), this.card);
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
      fill(this.card, ...syntaxCard(languageOf(name)));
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
          { key: "F1", run: command(() => this.toggleCard()) },
          ...closeBracketsKeymap,
          ...historyKeymap,
          ...lintKeymap,
        ]),
        paneExtensions(name, "Source"),
        completion(languageOf(name)),
        history(),
        closeBrackets(),
        // A quote marks an output, so it comes alone.
        EditorState.languageData.of(() => [{ closeBrackets: { brackets: ["(", "[", "{"] } }]),
        highlightActiveLine(),
        EditorView.updateListener.of((update) => {
          if (update.docChanged) this.store.edit({ text: update.state.doc.toString() });
        }),
      ],
    });
  }

  private download(): void {
    download(this.store.current.name, pack(this.store.current));
  }

  private toggleCard(): void {
    this.card.hidden = !this.card.hidden;
    this.cardToggle.ariaPressed = String(!this.card.hidden);
  }

  private async check(signal: AbortSignal): Promise<void> {
    const file = this.store.current.name;
    const request = this.store.request("inspect", { target: { file, name: "" } });
    const { answer, messages: report } = await post<Answers["inspect"]>(request, signal);
    const messages = parseMessages(report);
    if (answer) {
      this.target.suggest(file, suggestionsIn(this.store.current, answer));
      this.workbench.noteOutline(file, answer);
    }
    this.editor.dispatch(
      setDiagnostics(
        this.editor.state,
        messages
          .filter(({ place }) => place?.file === file)
          .map((each) => diagnosticOf(this.editor.state.doc, each)),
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

  private run(): void {
    const file = this.store.current;
    if (!isProgram(file.name)) return;
    fill(this.results);
    this.attempt("Running", async (work) => {
      this.target.value ||= (await suggestionsFor(file, work)).names[0] ?? "";
      const show = (...found: Child[]): void =>
        fill(this.results, element("strong", {}, "Results"), ...found);
      const target = { file: file.name, name: this.target.value };
      // A module's translation has too many agents to be run in good time.
      const engine = isModule(file.name) ? "machine" : "ccs";
      const outcomes = await work.ask("run", { target, engine }, ({ results = [] }) =>
        show(describeOutcomes({ results, complete: false }, mostResults)),
      );
      this.say(outcomes.errors.map(({ place, message }) => `${place}: error: ${message}`).join("\n"));
      const ending = outcomes.total && element("span", { class: "quiet" }, "every fair run ends in a result");
      show(describeOutcomes(outcomes, mostResults), ending);
    });
  }
}
