// The page's frame: the tabs, the current file, and the ways from one view to another.
import { Activity } from "./activity";
import { ConstantsBar } from "./constants";
import { box, button, download, element, fill, labelled, menu, prose } from "./dom";
import { exerciseIn, isLink } from "./link";
import { OptionsControl } from "./options";
import { fetchLibrary, type Library, type Outline, type Target } from "./protocol";
import { shareControl } from "./share";
import { Store } from "./store";
import { notice, type View, type Workbench } from "./view";
import { CompareView } from "./views/compare";
import { EditView } from "./views/edit";
import { ExploreView } from "./views/explore";
import { LawsView } from "./views/laws";
import { PropertiesView } from "./views/properties";
import { TransformView } from "./views/transform";
import { TranslateView } from "./views/translate";

const viewNames = ["Edit", "Translate", "Explore", "Compare", "Laws", "Properties", "Transform"] as const;
type ViewName = (typeof viewNames)[number];
const firstExample = "call_by_need.app";

function viewCalled(wanted: string): ViewName {
  return viewNames.find((name) => name === wanted) ?? "Edit";
}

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
  private readonly options = new OptionsControl(this.store);
  private readonly constants = new ConstantsBar(this.store);
  private readonly aboutLink = box("");
  private shown: ViewName = "Edit";

  constructor(library: Library) {
    this.openFirstFile(library);
    this.views = {
      Edit: new EditView(this, library.examples),
      Translate: new TranslateView(this),
      Explore: new ExploreView(this),
      Compare: new CompareView(this),
      Laws: new LawsView(this),
      Properties: new PropertiesView(this),
      Transform: new TransformView(this),
    };
    for (const name of viewNames) Object.assign(this.views[name].element, { id: name, ariaLabel: name });
    fill(
      document.body,
      this.header(),
      element(
        "div",
        { class: "notices", role: "alert" },
        this.unsaved,
        ...this.warnings(library),
        this.aboutLink,
      ),
      this.constants.element,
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
    addEventListener("hashchange", () => void this.followLink());
    this.go(isLink(location.hash) ? "Edit" : viewCalled(this.store.view));
    void this.followLink();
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

  noteOutline(file: string, outline: Outline): void {
    this.constants.note(file, outline);
  }

  private async followLink(): Promise<void> {
    const fragment = location.hash;
    if (!isLink(fragment)) return;
    // Otherwise each reload would open another copy.
    history.replaceState(null, "", location.pathname);
    const tell = (severity: string, text: string): void => {
      const dismiss = button("Dismiss", () => fill(this.aboutLink));
      fill(this.aboutLink, text && notice(severity, element("p", {}, text), dismiss));
    };
    try {
      const { files, view } = await exerciseIn(fragment);
      this.go("Edit");
      const renamed = [...this.store.receive(files)].map(([name, copy]) => `${name} is open as ${copy}`);
      tell(
        "neutral",
        renamed.length > 0 ? `Your own files are unchanged. The link's ${renamed.join("; ")}.` : "",
      );
      this.go(viewCalled(view));
    } catch (error) {
      tell("error", error instanceof Error ? error.message : String(error));
    }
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
    if (!isReload) this.store.setOptions(options, { forAll: true });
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
      box("row settings", labelled("File", this.fileMenu), this.options.element, shareControl(this.store)),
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
    this.options.update();
    this.constants.update();
    this.views[this.shown].show();
  }
}

new Frame(await fetchLibrary());
