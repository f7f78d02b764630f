import { element, hint } from "../dom";
import { highlighted } from "../editor";
import type { Language } from "../languages/language";

export function syntaxCard(language: Language): HTMLElement[] {
  return [
    element("h2", {}, language.name),
    ...language.card.flatMap(([title, rows]) => [
      element("h3", {}, title),
      element(
        "ul",
        {},
        ...rows.map(([text, meaning]) =>
          element("li", {}, highlighted(text, language), meaning && hint(meaning)),
        ),
      ),
    ]),
  ];
}
