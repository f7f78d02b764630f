// The page's frame: the tabs, the current file, and the ways from one view to another.
import { Activity } from "./activity";
import { box, button, download, element, fill, labelled, menu, prose } from "./dom";
import { optionsControl } from "./options";
import { fetchLibrary, type Library, type Target } from "./protocol";
import { Store } from "./store";
import { notice, type View, type Workbench } from "./view";
import { CompareView } from "./views/compare";
import { EditView } from "./views/edit";
import { ExploreView } from "./views/explore";
import { LawsView } from "./views/laws";
import { TranslateView } from "./views/translate";

const viewNames = ["Edit", "Translate", "Explore", "Compare", "Laws"] as const;
type ViewName = (typeof viewNames)[number];
const firstExample = "call_by_need.app";

class Frame implements Workbench {
  readonly store = new Store();
  readonly activity = new Activity();
  private readonly views: Record<ViewName, View> & {
    Edit: EditView;
    Explore: ExploreView;
    Compare: CompareView;
  };
  private readonly tabs = viewNames.map((name, index) =>
    button(name, () => this.go(name), { role: "tab", title: `Alt+${index + 1}`, "aria-controls": name }),
  );
  private readonly fileMenu = menu({}, () => this.store.select(this.fileMenu.value));
  private readonly unsaved = notice(
    "error",
    element(
      "p",
      {},
      "The browser is not saving your work: its storage is full or turned off. Download your files.",
    ),
  );
  private shown: ViewName = "Edit";

  constructor(library: Library) {
    this.openFirstFile(library);
    this.views = {
      Edit: new EditView(this, library.examples),
      Translate: new TranslateView(this),
      Explore: new ExploreView(this),
      Compare: new CompareView(this),
      Laws: new LawsView(this),
    };
    for (const name of viewNames) Object.assign(this.views[name].element, { id: name, ariaLabel: name });
    fill(
      document.body,
      this.header(),
      element("div", { class: "notices", role: "alert" }, this.unsaved, ...this.warnings(library)),
      element("main", {}, ...viewNames.map((name) => this.views[name].element)),
      this.activity.element,
    );
    this.store.onSave = () => (this.unsaved.hidden = this.store.isSaved);
    this.store.onChange = () => this.update();
    addEventListener("keydown", (event) => {
      const name = viewNames[Number(/^Digit(\d)$/.exec(event.code)?.[1]) - 1];
      // On some keyboards, Alt with a digit types a bracket.
      if (!name || !event.altKey || event.ctrlKey || /[[\]{}|#@]/.test(event.key)) return;
      event.preventDefault();
      this.goWithFocus(name);
    });
    this.go(viewNames.find((name) => name === this.store.view) ?? "Edit");
  }

  edit(file: string, line: number, column: number): void {
    this.go("Edit");
    if (file !== this.store.current.name) this.store.select(file);
    this.views.Edit.moveTo(line, column);
  }

  explore(target: Target, formula?: string): void {
    this.views.Explore.prepare(target, formula);
    this.goWithFocus("Explore");
  }

  compare(left: Target, right: Target, relation: string): void {
    this.views.Compare.prepare([left, right], relation);
    this.goWithFocus("Compare");
  }

  private openFirstFile({ given, examples, options }: Library): void {
    // A reload stays with the file that was current, unless the given one has changed.
    const mark = JSON.stringify([given, options]);
    let isReload = false;
    try {
      isReload = sessionStorage.getItem("ccs-workbench-start") === mark;
      sessionStorage.setItem("ccs-workbench-start", mark);
    } catch {
      // Without storage, every load is a first one.
    }
    if (given && (!isReload || this.store.files.length === 0)) this.store.open(given);
    if (this.store.files.length === 0)
      this.store.open(
        examples.find(({ name }) => name === firstExample) ?? { name: "untitled.ccs", text: "" },
      );
    if (!isReload) this.store.setOptions(options);
  }

  private warnings({ problem }: Library): HTMLElement[] {
    const { unreadable } = this.store;
    const warnings = problem ? [notice("error", element("p", {}, ...prose(problem)))] : [];
    if (unreadable === undefined) return warnings;
    const text = "The saved work is damaged, or from a later release. A copy of it is kept.";
    const rescue = button("Download it", () => download("ccs-workbench.json", unreadable));
    return [...warnings, notice("warning", element("p", {}, text), rescue)];
  }

  private header(): HTMLElement {
    const tabList = element("nav", { role: "tablist", "aria-label": "Views" }, ...this.tabs);
    tabList.addEventListener("keydown", (event) => {
      const step = { ArrowLeft: viewNames.length - 1, ArrowRight: 1 }[event.key];
      if (step)
        this.goWithFocus(viewNames[(viewNames.indexOf(this.shown) + step) % viewNames.length] ?? "Edit");
    });
    return element(
      "header",
      {},
      element("h1", {}, "ccs", element("span", {}, " workbench")),
      tabList,
      box("spacer"),
      labelled("File", this.fileMenu),
      optionsControl(this.store),
    );
  }

  private goWithFocus(name: ViewName): void {
    this.go(name);
    this.tabs[viewNames.indexOf(name)]?.focus();
  }

  private go(name: ViewName): void {
    if (name !== this.shown) this.views[this.shown].hide();
    this.shown = this.store.view = name;
    for (const other of viewNames) this.views[other].element.hidden = other !== name;
    for (const tab of this.tabs) {
      tab.ariaSelected = String(tab.textContent === name);
      tab.tabIndex = tab.textContent === name ? 0 : -1;
    }
    this.update();
  }

  private update(): void {
    fill(this.fileMenu, ...this.store.files.map(({ name }) => element("option", { value: name }, name)));
    this.fileMenu.value = this.store.current.name;
    document.title = `${this.store.current.name} · ccs workbench`;
    this.views[this.shown].show();
  }
}

new Frame(await fetchLibrary());
