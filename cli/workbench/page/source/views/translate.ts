import { EditorState, StateEffect, StateField } from "@codemirror/state";
import { Decoration, EditorView, type DecorationSet } from "@codemirror/view";
import { box, button, download, element, fill, hint, labelled, withExtension } from "../dom";
import { paneExtensions } from "../editor";
import { isProgram } from "../languages";
import type { Side } from "../protocol";
import { submitButton, suggestionsFor, TargetInput, toolbar } from "../targets";
import { View, type Workbench } from "../view";

interface Range {
  from: number;
  to: number;
}

/** An expression, and its agent. */
type Link = [Range, Range];

const invitation = "Select an expression to mark its agent, or an agent to mark its expression.";
const setMarks = StateEffect.define<Range[]>();
const linked = Decoration.mark({ class: "linked" });
const marks = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(old, transaction) {
    const ranges = transaction.effects.find((effect) => effect.is(setMarks))?.value;
    return ranges
      ? Decoration.set(
          ranges.map(({ from, to }) => linked.range(from, to)),
          true,
        )
      : old;
  },
  provide: (field) => EditorView.decorations.from(field),
});

/** The server counts bytes of UTF-8. */
function offsetsByByte(text: string): (byte: number) => number {
  const offsets: number[] = [];
  let offset = 0;
  for (const letter of text) {
    const point = letter.codePointAt(0) ?? 0;
    const bytes = point < 0x80 ? 1 : point < 0x800 ? 2 : point < 0x10000 ? 3 : 4;
    for (let byte = 0; byte < bytes; byte += 1) offsets.push(offset);
    offset += letter.length;
  }
  return (byte) => offsets[byte] ?? text.length;
}

/** Those of the narrowest range around the selection. An expression that is copied has several agents. */
function linksAround(links: Link[], side: Side, { from, to }: Range): Link[] {
  const width = (link: Link): number => link[side].to - link[side].from;
  const around = links.filter((link) => link[side].from <= from && to <= link[side].to);
  const [narrowest] = around.toSorted((a, b) => width(a) - width(b));
  const same = around.filter(
    (link) => link[side].from === narrowest?.[side].from && width(link) === width(narrowest),
  );
  // The main expression is linked both to its agent and to the definition around that.
  return same.filter(([, own]) => !same.some(([, other]) => other.from > own.from && other.to <= own.to));
}

export class TranslateView extends View {
  private readonly panes = [new EditorView(), new EditorView()] as const;
  private readonly target = new TargetInput("Expression", () => this.submit());
  private readonly guide = hint(invitation);
  private readonly save = button("Download CCS", () =>
    download(withExtension(this.store.current.name, ".ccs"), this.panes[1].state.doc.toString()),
  );
  private readonly body = box("column");
  private readonly parts: HTMLElement[];
  private links: Link[] = [];

  constructor(workbench: Workbench) {
    super(workbench);
    fill(this.element, this.body);
    const titled = (title: string, pane: EditorView): HTMLElement =>
      box("column half", element("h2", { class: "caption" }, title), box("pane", pane.dom));
    this.parts = [
      toolbar(
        () => this.submit(),
        labelled("Expression", this.target.element),
        submitButton("Translate"),
        this.guide,
        box("spacer"),
        this.save,
      ),
      this.notices,
      box("split", titled("Program", this.panes[0]), titled("CCS", this.panes[1])),
    ];
  }

  protected refresh(): void {
    const file = this.store.current;
    if (!isProgram(file.name)) {
      this.workbench.activity.stop("replaced");
      const advice = hint(
        `${file.name} is not a program. Choose a program's file, or open an example under Edit.`,
      );
      fill(this.body, box("empty", element("h2", {}, "Nothing to translate"), advice));
      return;
    }
    if (!this.parts[0]?.isConnected) fill(this.body, ...this.parts);
    this.target.value = file.target ?? "";
    this.links = [];
    this.load(0, file.name, file.text);
    this.load(1, "", "");
    this.save.disabled = true;
    this.guide.textContent = invitation;
    this.attempt("Translating", async (work) => {
      const suggestions = await suggestionsFor(file, work);
      this.target.suggest(file.name, suggestions);
      const name = (this.target.value = file.target ?? suggestions.names[0] ?? "");
      if (!name && !suggestions.names.includes("")) {
        this.guide.textContent = "This program has no main expression. Type one to translate.";
        return;
      }
      const { model, links } = await work.ask("translate", { target: { file: file.name, name } });
      const [inProgram, inModel] = [offsetsByByte(file.text), offsetsByByte(model)];
      this.links = links.map(([first, last, start, end]) => [
        { from: inProgram(first), to: inProgram(last) },
        { from: inModel(start), to: inModel(end) },
      ]);
      if (links.length === 0) this.guide.textContent = "";
      this.load(1, "", model);
      this.save.disabled = false;
    });
  }

  private submit(): void {
    this.store.remember({ target: this.target.value });
    this.refresh();
  }

  private load(side: Side, fileName: string, text: string): void {
    const extensions = [
      paneExtensions(fileName, side === 0 ? "Program" : "CCS"),
      EditorState.readOnly.of(true),
      marks,
      EditorView.updateListener.of((update) => {
        if (update.selectionSet) this.mark(side, update.state.selection.main);
      }),
    ];
    this.panes[side].setState(EditorState.create({ doc: text, extensions }));
  }

  private mark(selected: Side, selection: Range): void {
    const links = linksAround(this.links, selected, selection);
    const missing = [
      "No agent: the chosen expression does not use this part of the program.",
      "No expression in this file: this is a library agent, the prelude's, or the target's.",
    ] as const;
    if (this.links.length > 0) this.guide.textContent = links.length > 0 ? invitation : missing[selected];
    for (const side of [0, 1] as const) {
      const ranges = links.map((link) => link[side]).filter(({ from, to }) => from < to);
      const scroll =
        side !== selected && ranges[0] ? [EditorView.scrollIntoView(ranges[0].from, { yMargin: 120 })] : [];
      this.panes[side].dispatch({ effects: [setMarks.of(ranges), ...scroll] });
    }
  }
}
