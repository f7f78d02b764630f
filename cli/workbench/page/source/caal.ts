// A CAAL project, taken apart into a model and its properties, and put together again. What the workbench has
// no use for is carried along.
import { blankProperty, isProperty, type Property } from "./property";
import { isListOf, isRecord, isText, parseJson } from "./shapes";

export interface Content {
  text: string;
  properties?: Property[];
  /** The rest of the project, with only those properties that are of no kind known here. */
  project?: Record<string, unknown>;
}

const comparisons: [className: string, kind: Property["kind"], strong: string, weak: string][] = [
  ["Bisimulation", "equivalence", "strong", "weak"],
  ["SimulationEquivalence", "equivalence", "sim", "weak-sim"],
  ["TraceEquivalence", "equivalence", "trace", "weak-trace"],
  ["Simulation", "preorder", "sim", "weak-sim"],
  ["TraceInclusion", "preorder", "trace", "weak-trace"],
];

/** CAAL can check these two as formulas. */
const formulas = new Map<Property["kind"], string>([
  ["deadlock-free", "NoDeadlock max= <->tt and [-]NoDeadlock;\nNoDeadlock;"],
  [
    "divergence-free",
    "NoDivergence max= Settles and [-]NoDivergence;\nSettles min= [tau]Settles;\nNoDivergence;",
  ],
]);

const notVerified = 3;

/** Within a modality a star repeats. */
const modalityOrComment = /(\[[^\]]*\]|<[^>]*>)|\*(.*)/g;

function terminated(formula: string): string {
  return /^$|;$/.test(formula) ? formula : `${formula};`;
}

function propertyOf(origin: unknown, isTimed = false): Property | undefined {
  if (!isRecord(origin) || !isRecord(origin.options)) return undefined;
  const { options, className } = origin;
  const field = (name: string): string => (isText(options[name]) ? options[name] : "");
  const common = { ...blankProperty, comment: field("comment"), origin };
  if (className === "HML") {
    const [definitions = "", top] = ["definitions", "topFormula"].map((name) =>
      field(name).replace(modalityOrComment, "$1").trim(),
    );
    const formula = [terminated(definitions), top].filter(Boolean).join("\n");
    const kind = [...formulas].find(([, own]) => own === formula)?.[0];
    const remarks = [...field("definitions").matchAll(modalityOrComment)].map((match) => match[2]?.trim());
    const comment = [common.comment, ...remarks].filter(Boolean).join("; ");
    return {
      ...common,
      comment,
      kind: kind ?? "formula",
      left: field("process"),
      formula: kind ? "" : formula,
    };
  }
  const [, kind, strong = "", weak = ""] = comparisons.find(([name]) => name === className) ?? [];
  if (!kind || !["strong", "weak"].includes(field("type"))) return undefined;
  return {
    ...common,
    kind,
    left: field("firstProcess"),
    right: field("secondProcess"),
    relation: field("type") === "weak" ? weak : strong,
    untimed: (isTimed && field("time") === "untimed") || undefined,
  };
}

function formulaOptions(formula: string): { definitions: string; topFormula: string } {
  const parts = formula.split(";").filter((part) => part.trim() !== "");
  const variable = (part = ""): string | undefined => /^\s*([\w']+)\s*(?:max|min)\s*=/.exec(part)?.[1];
  const top = variable(parts.at(-1)) ? variable(parts[0]) : parts.pop();
  return {
    definitions: parts.map((part) => `${part.trim()};`).join("\n"),
    topFormula: `${top?.trim() ?? ""};`,
  };
}

/** Undefined if CAAL has no such property. */
export function inCaal(property: Property, isTimed = false): unknown {
  const { kind, left, right, relation, comment, origin } = property;
  if (origin !== undefined) return origin;
  const formula = kind === "formula" ? property.formula : formulas.get(kind);
  if (formula !== undefined) {
    const options = { process: left, ...formulaOptions(formula), comment };
    return property.untimed ? undefined : { className: "HML", status: notVerified, options };
  }
  const [className, , strong] =
    comparisons.find(([, own, ...all]) => own === kind && all.includes(relation)) ?? [];
  const options = {
    type: relation === strong ? "strong" : "weak",
    time: property.untimed ? "untimed" : isTimed ? "timed" : "",
    firstProcess: left,
    secondProcess: right,
    comment,
  };
  return className && { className, status: notVerified, options };
}

/** Any text that is no project stays as it is. */
export function unpack(text: string): Content {
  const root = /^\s*\{/.test(text) ? parseJson(text) : undefined;
  if (!isRecord(root) || !isText(root.ccs)) return { text };
  const all: unknown[] = Array.isArray(root.properties) ? root.properties : [];
  const project: Record<string, unknown> = {
    ...root,
    ccs: "",
    properties: all.filter((each) => !propertyOf(each)),
  };
  const properties = all.flatMap((each) => propertyOf(each, root.inputMode === "TCCS") ?? []);
  const { workbench } = root;
  if (isRecord(workbench) && workbench.version === 1 && isListOf(workbench.properties, isProperty)) {
    properties.push(...workbench.properties);
    delete project.workbench;
  }
  return { text: root.ccs.replace(/\r\n?/g, "\n"), properties, project };
}

export function foreignProperties({ project }: Content): unknown[] {
  return Array.isArray(project?.properties) ? project.properties : [];
}

/** The text of the file. A project keeps the properties that CAAL lacks in a field that CAAL passes over. */
export function pack(content: Content): string {
  const { text, properties = [], project } = content;
  if (!project) return text;
  const known = properties.flatMap((each) => inCaal(each, project.inputMode === "TCCS") ?? []);
  const others = properties.filter((each) => !inCaal(each));
  const workbench = others.length > 0 ? { version: 1, properties: others } : project.workbench;
  const whole = { ...project, ccs: text, properties: [...known, ...foreignProperties(content)], workbench };
  return JSON.stringify(whole, null, 4);
}

export function newProject(fileName: string): Record<string, unknown> {
  return { id: null, title: fileName.replace(/\.[^.]*$/, ""), ccs: "", properties: [], inputMode: "CCS" };
}
