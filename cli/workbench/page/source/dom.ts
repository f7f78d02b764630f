// Builds the page's elements. A string among the children always becomes text, never markup.

export type Child = Node | string | false | null | undefined;
type Attributes = Record<string, string | number | boolean | undefined>;

function filled<Made extends Element>(made: Made, attributes: Attributes, children: Child[]): Made {
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== undefined) made.setAttribute(name, String(value));
  }
  fill(made, ...children);
  return made;
}

export function fill(parent: Element, ...children: Child[]): void {
  parent.replaceChildren(...children.filter((child): child is Node | string => Boolean(child)));
}

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  return filled(document.createElement(tag), attributes, children);
}

export function shape<Tag extends keyof SVGElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): SVGElementTagNameMap[Tag] {
  return filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

export function box(classes: string, ...children: Child[]): HTMLDivElement {
  return element("div", { class: classes }, ...children);
}

export function code(text: string): HTMLElement {
  return element("code", {}, text);
}

export function hint(...children: Child[]): HTMLElement {
  return element("p", { class: "hint" }, ...children);
}

/** The engines put code between backquotes. */
export function prose(text: string): Child[] {
  return text.split(/`([^`]*)`/).map((part, index) => (index % 2 === 1 ? code(part) : part));
}

export function button(
  label: Child | Child[],
  action: () => void,
  attributes: Attributes = {},
): HTMLButtonElement {
  const made = element("button", { type: "button", ...attributes }, ...[label].flat());
  made.addEventListener("click", action);
  return made;
}

export function menu(choices: Record<string, string>, onChange: () => void): HTMLSelectElement {
  const options = Object.entries(choices).map(([value, label]) => element("option", { value }, label));
  const made = element("select", {}, ...options);
  made.addEventListener("change", onChange);
  return made;
}

export function labelled(label: string, control: HTMLElement): HTMLLabelElement {
  // Otherwise a menu's name would take in its options.
  if (control instanceof HTMLSelectElement) control.ariaLabel = label;
  return element("label", { class: "field" }, element("span", {}, label), control);
}

export function checkbox(onChange: () => void): HTMLInputElement {
  const made = element("input", { type: "checkbox" });
  made.addEventListener("change", onChange);
  return made;
}

export function ticked(label: string, control: HTMLInputElement): HTMLLabelElement {
  return element("label", { class: "field" }, control, element("span", {}, label));
}

export function table(titles: string[], rows: HTMLElement): HTMLElement {
  const headings = titles.map((title) => element("th", { scope: "col" }, title));
  return element("table", {}, element("thead", {}, element("tr", {}, ...headings)), rows);
}

/** Redraws a part of the page, and gives the focus back to the button of the same name. */
export function keepingFocus(part: HTMLElement, redraw: () => void): void {
  const nameOf = (control: Element): string => control.ariaLabel ?? control.textContent;
  const focused = part.querySelector(":focus");
  redraw();
  if (focused && !focused.isConnected)
    [...part.querySelectorAll("button")].find((each) => nameOf(each) === nameOf(focused))?.focus();
}

export function verdictBadge(verdict: string): HTMLElement {
  return element("span", { class: `verdict ${verdict}` }, verdict);
}

export function fact(name: string, ...content: Child[]): HTMLElement {
  return box("fact", element("span", {}, name), element("p", {}, ...content));
}

export function actionText(label: string): string {
  return label === "tau" ? "τ" : label;
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

export function download(name: string, text: string): void {
  const address = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  element("a", { href: address, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(address), 60_000);
}

export function withExtension(name: string, extension: string): string {
  return name.replace(/\.[^.]*$/, "") + extension;
}
