// A question about a model that the user keeps beside it.
import { hasTexts } from "./shapes";

export const propertyKinds = {
  equivalence: "Equivalence",
  preorder: "Preorder",
  formula: "Formula",
  "deadlock-free": "No deadlock",
  "divergence-free": "No divergence",
};

/** The fields that its kind does not use are empty. */
export interface Property {
  kind: keyof typeof propertyKinds;
  left: string;
  right: string;
  relation: string;
  formula: string;
  comment: string;
  untimed?: boolean;
  /** As its CAAL project had it, until it is edited. */
  origin?: unknown;
}

export const blankProperty: Property = {
  kind: "equivalence",
  left: "",
  right: "",
  relation: "",
  formula: "",
  comment: "",
};

export function isProperty(value: unknown): value is Property {
  return (
    hasTexts(value, ...Object.keys(blankProperty)) &&
    Object.hasOwn(propertyKinds, value.kind as string) &&
    ["boolean", "undefined"].includes(typeof value.untimed)
  );
}

export function isComparison({ kind }: Pick<Property, "kind">): boolean {
  return kind === "equivalence" || kind === "preorder";
}

/** As an `assert` would have it. */
export function propertyText({ kind, left, right, relation, formula, untimed }: Property): string {
  const claims = {
    equivalence: `~ ${right || "(main)"} under ${relation}`,
    preorder: `refines ${right || "(main)"} under ${relation}`,
    formula: `|= ${formula}`,
    "deadlock-free": kind,
    "divergence-free": kind,
  };
  return `${left || "(main)"} ${claims[kind]}${untimed ? ", untimed" : ""}`;
}
