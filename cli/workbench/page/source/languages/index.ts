import { curry, haskell, literateCurry, literateHaskell } from "./haskell";
import type { Language } from "./language";
import { model, system } from "./model";
import { applicative, fgl } from "./programs";

const byExtension = new Map([
  ["app", applicative],
  ["fgl", fgl],
  ["hs", haskell],
  ["lhs", literateHaskell],
  ["curry", curry],
  ["lcurry", literateCurry],
  ["aut", system],
]);

export function languageOf(name: string): Language {
  return byExtension.get(/\.(\w+?)(?:\.txt)?$/.exec(name.toLowerCase())?.[1] ?? "") ?? model;
}

export function isProgram(name: string): boolean {
  return ![model, system].includes(languageOf(name));
}

/** Of Haskell or Curry. */
export function isModule(name: string): boolean {
  return isProgram(name) && ![applicative, fgl].includes(languageOf(name));
}
